/* Moves a framer on through its bytes and its modes. */
#include "net/feed.h"

#include "net/decoder.h"
#include "net/tls/channel.h"

Bytes feed_take(Feed *feed, size_t length)
{
    Slice taken = slice_take(feed->rest, length);
    feed->rest = slice_skip(feed->rest, length);
    feed->framer->route.stamp = feed->rest.length >= feed->fresh ? feed->earlier : feed->latest;
    feed->framer->notes = (FramingNotes){0};
    feed->framer->in_message = false;
    return bytes_of(taken);
}

bool feed_enter(Feed *feed, FramerMode mode)
{
    Framer *framer = feed->framer;
    if (mode == MODE_TLS && framer->is_in_tls)
        mode = MODE_OTHER;
    if (mode == MODE_TLS)
        tls_channel_open(feed->decoder, framer);
    else
        tls_channel_close(framer);
    if (mode == MODE_HUNTING)
        framer->run = ++feed->decoder->runs;
    if (mode == MODE_CLAIMED ? framer->claimant == feed->sought->claimant
                             : mode == MODE_WEBSOCKET || mode == MODE_HEP) {
        if (framer->skipped > 1 && !framer->loss_is_known) { /* one byte is a TCP keep-alive */
            framer->route.loss = LOSS_TCP_START;
            report_loss(feed->decoder, &framer->route);
        }
        framer->has_carried = true;
        framer->loss_is_known = false;
    }
    framer->was_hunted = framer->mode == MODE_HUNTING;
    framer->mode = mode;
    framer->skipped = 0;
    framer->notes = (FramingNotes){0};
    return true;
}
