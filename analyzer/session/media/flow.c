/* Tells when a flow was active, and how it was framed. */
#include "session/media/flow.h"

static const RtpPause *next_pause(const RtpStream *stream, int64_t time)
{
    const RtpPause *next = NULL;
    for (const RtpPause *pause = stream->pauses; pause < stream->pauses + stream->pause_count;
         pause++)
        if (pause->before.time >= time && (!next || pause->before.time < next->before.time))
            next = pause;
    return next;
}

size_t flow_runs(const MediaFlow *flow, MediaRun runs[FLOW_RUN_LIMIT])
{
    if (!flow->rtp.packets)
        return 0;
    size_t count = 0;
    MediaRun run = {flow->rtp.first, flow->rtp.last, 0, flow};
    for (const RtpPause *pause; (pause = next_pause(&flow->rtp, run.first.time));) {
        runs[count] = run;
        runs[count++].last = pause->before;
        run.first = pause->after;
        run.lost_before = pause->lost;
    }
    runs[count++] = run;
    return count;
}

int64_t flow_covers(const MediaFlow *flow, int64_t from, int64_t until)
{
    MediaRun runs[FLOW_RUN_LIMIT];
    int64_t covered = 0;
    for (size_t i = flow_runs(flow, runs); i--;) {
        int64_t start = runs[i].first.time > from ? runs[i].first.time : from;
        int64_t end = runs[i].last.time < until ? runs[i].last.time : until;
        covered += end > start ? end - start : 0;
    }
    return covered;
}

uint64_t flow_count_framed(const MediaFlow *flow, uint8_t type, bool octet_aligned)
{
    const RtpContent *content = &flow->rtp.content;
    uint64_t packets = 0;
    for (size_t i = 0; i < content->usage_count; i++)
        if (content->usages[i].kind.type == type && content->usages[i].kind.types[octet_aligned])
            packets += content->usages[i].packets;
    return packets;
}
