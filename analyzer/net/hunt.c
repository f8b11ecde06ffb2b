/* Recognises each framing by its first bytes, and skips what starts none. */
#include "net/hunt.h"

#include "net/layers.h"
#include "net/limits.h"
#include "net/websocket.h"

static StartMatch starts_with(Slice text, Slice prefix)
{
    if (text.length < prefix.length)
        return slice_starts(prefix, text) ? START_MAYBE : START_NO;
    return slice_starts(text, prefix) ? START_YES : START_NO;
}

/* The mode that the first bytes show: `MODE_OPENING` if they are too few, else `MODE_OTHER`. */
static FramerMode recognise(const Claimants *claimants, Slice bytes, StartPlace place,
                            const Claimant **claimant)
{
    bool undecided = false;
    for (const Claimant *const *next = claimants->all; (*claimant = *next); next++) {
        StartMatch match = (*next)->framing ? (*next)->framing->starts(bytes, place) : START_NO;
        if (match == START_YES)
            return MODE_CLAIMED;
        undecided |= match == START_MAYBE;
    }
    StartMatch websocket = websocket_starts(claimants->sought->claimant->framing, bytes);
    StartMatch hep = starts_with(bytes, SLICE("HEP3"));
    StartMatch tls = tls_starts_hello(bytes);
    if (tls == START_YES)
        return MODE_TLS;
    undecided |= tls == START_MAYBE;
    if (websocket == START_YES || hep == START_YES)
        return hep == START_YES ? MODE_HEP : MODE_WEBSOCKET;
    return undecided || websocket == START_MAYBE || hep == START_MAYBE ? MODE_OPENING : MODE_OTHER;
}

bool starts_any_message(const Claimants *claimants, Slice bytes)
{
    const Claimant *claimant = NULL;
    FramerMode mode = recognise(claimants, bytes, AT_PIECE, &claimant);
    return (mode != MODE_OPENING && mode != MODE_OTHER) ||
           starts_sought(claimants->sought, bytes, true);
}

/* Passes over an HTTP upgrade, or the line of a load balancer's PROXY protocol. */
static bool skip_preamble(Feed *feed, Slice last_line_end)
{
    Slice end = slice_find(feed->rest, last_line_end);
    if (!end.data)
        return feed->rest.length > HUNTED_LINE_LIMIT && feed_enter(feed, MODE_OTHER);
    Slice preamble =
        bytes_text(feed_take(feed, feed->rest.length - end.length + last_line_end.length));
    Slice protocols = slice_find_nocase(preamble, SLICE("\nSec-WebSocket-Protocol:"));
    protocols = slice_skip(protocols, 1);
    if (slice_find_nocase(slice_next_line(&protocols), slice_of(feed->sought->name)).data)
        feed_enter(feed, MODE_WEBSOCKET);
    return true;
}

bool step_opening(Feed *feed)
{
    if (feed->rest.data[0] == '\r' || feed->rest.data[0] == '\n')
        return feed_take(feed, 1).length;
    StartMatch upgrade = starts_with(feed->rest, SLICE("HTTP/1.1 101"));
    if (upgrade == START_YES || slice_starts(feed->rest, SLICE("GET /")))
        return skip_preamble(feed, SLICE("\r\n\r\n"));
    if (slice_starts(feed->rest, SLICE("PROXY TCP")))
        return skip_preamble(feed, SLICE("\r\n"));
    FramerMode mode =
        recognise(&feed->decoder->claimants, feed->rest, AT_BOUNDARY, &feed->framer->claimant);
    if (mode == MODE_OPENING || upgrade == START_MAYBE || feed->rest.length < 8)
        return false;
    if (mode == MODE_OTHER)
        report_unclaimed(feed->decoder, &feed->framer->route, bytes_of(feed->rest));
    return feed_enter(feed, mode);
}

static bool skip(Feed *feed, size_t length)
{
    Framer *framer = feed->framer;
    Slice skipped = bytes_text(feed_take(feed, length));
    framer->skipped += slice_trim(skipped).length;
    framer->skipped_sought = framer->skipped_sought || feed->sought->resembles_middle(skipped);
    /* No message may follow to make it plain. */
    if (framer->skipped_sought && !framer->has_carried && !framer->loss_is_known &&
        route_may_be_sought(feed->decoder, &framer->route, feed->sought->tls_port)) {
        framer->route.loss = LOSS_TCP_START;
        report_loss(feed->decoder, &framer->route);
        framer->loss_is_known = true;
    }
    if (framer->skipped > HUNT_LIMIT && !framer->has_carried)
        feed_enter(feed, MODE_OTHER);
    return true;
}

bool step_hunting(Feed *feed)
{
    Framer *framer = feed->framer;
    const Claimants *claimants = &feed->decoder->claimants;
    if (framer->peer && framer->peer->plain)
        return feed_enter(feed, MODE_TLS);
    FramerMode mode = recognise(claimants, feed->rest, AT_UNKNOWN_PLACE, &framer->claimant);
    if (mode != MODE_OTHER)
        return mode != MODE_OPENING && feed_enter(feed, mode);
    if (framer->skipped == 0 && !framer->has_carried && !framer->loss_is_known &&
        report_unclaimed(feed->decoder, &framer->route, bytes_of(feed->rest)))
        return feed_enter(feed, MODE_OTHER);
    /* Binary framings can be found again only at the start of a segment. */
    Slice fresh =
        slice_skip(feed->rest, feed->rest.length - smaller(feed->fresh, feed->rest.length));
    if (fresh.data != feed->rest.data && starts_any_message(claimants, fresh) &&
        !starts_sought(feed->sought, fresh, true))
        return skip(feed, feed->rest.length - fresh.length);
    for (Slice rest = feed->rest; rest.length;) {
        Slice line = rest;
        slice_cut(&rest, '\n');
        size_t before = feed->rest.length - line.length;
        if (!rest.data) /* keep the unfinished line, which may become a start line */
            return (before || line.length > HUNTED_LINE_LIMIT) &&
                   skip(feed, before ? before : line.length - HUNTED_LINE_LIMIT / 2);
        Slice start = feed->sought->find_start(slice_take(line, line.length - rest.length));
        if (start.data && start.data != feed->rest.data)
            return skip(feed, (size_t)(start.data - feed->rest.data));
    }
    return skip(feed, feed->rest.length);
}
