/* Knows the lines of SDP whose values may be shown in part. Any other value is replaced whole. */
#include "report/redact/sdp.h"

#include "sip/scan.h"

static const char WITH_TERMS[] =
    " rtpmap fmtp ptime maxptime curr des conf rtcp rtcp-fb rtcp-xr crypto candidate"
    " remote-candidates ice-options setup connection mid group extmap imageattr framerate framesize"
    " tcap pcfg acfg csup creq sqn cdsc silencesupp ecn-capable-rtp 3ge2ae content accept-types"
    " accept-wrapped-types max-size t38faxversion t38maxbitrate t38faxratemanagement"
    " t38faxmaxbuffer t38faxmaxdatagram t38faxudpec ";

static Slice last_word(Slice text)
{
    Slice last = NO_SLICE;
    for (Slice word; (word = slice_next_word(&text)).length;)
        last = word;
    return last;
}

void scrub_sdp_line(Scrubber *scrubber, Slice line, Buffer *out)
{
    Slice name;
    Slice value = sdp_split_line(line, &name);
    char type = sdp_line_type(line);
    scrub_keep(slice_take(line, 2), out);
    line = slice_skip(line, 2);
    if (type == 'o')
        scrub_through(scrubber, &line, slice_next_word(&value), IDENTIFIER_USER, out);
    if (type == 'o' || type == 'c')
        scrub_through(scrubber, &line, last_word(value), IDENTIFIER_HOST, out);
    else if (type == 'a' ? !is_listed(name, WITH_TERMS) : !strchr("vbtrzm", type))
        scrub_through(scrubber, &line, value, IDENTIFIER_UNKNOWN, out);
    scrub_text(scrubber, line, out);
}
