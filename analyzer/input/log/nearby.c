/* Keeps the last lines of a log, and reads them backwards when a message starts. */
#include "input/log/nearby.h"

#include "input/log/heading.h"

static NearbyLine *line_before(Nearby *nearby, size_t distance)
{
    return &nearby->lines[(nearby->count - distance) % LOG_NEARBY_LINE_LIMIT];
}

static bool may_be_one_writer(const Writer *a, const Writer *b)
{
    return writer_includes(a, b) || writer_includes(b, a);
}

void nearby_add(Nearby *nearby, Slice text, const Prefix *prefix, const Stamp *closing)
{
    if (!text.length && !prefix->stamp.kind)
        return;
    NearbyLine *line = line_before(nearby, 0);
    nearby->count++;
    line->writer = prefix->writer;
    line->stamp_closes = closing && !prefix->stamp.kind;
    line->stamp = line->stamp_closes ? *closing : prefix->stamp;
    line->of_message = false;
    line->length = slice_take(text, sizeof(line->text)).length;
    memcpy(line->text, text.data, line->length);
}

void nearby_add_message_line(Nearby *nearby, const Writer *writer)
{
    NearbyLine *line = line_before(nearby, 1);
    if (line->of_message && writer_includes(&line->writer, writer))
        return;
    line = line_before(nearby, 0);
    nearby->count++;
    line->writer = *writer;
    line->of_message = true;
}

bool nearby_has(Nearby *nearby, Slice start)
{
    const NearbyLine *line = line_before(nearby, 1);
    return !line->of_message && slice_starts((Slice){line->text, line->length}, start);
}

/* Between the framing lines of a known tool, a time may be that of any earlier event. */
static bool announces(Slice text)
{
    for (size_t i = 0; i < text.length && last_char(text) != ':'; i++)
        if (ascii_is_letter(text.data[i]))
            return false;
    return true;
}

/* Returns whether the heading may go on before this line, as among attributes. */
static bool take_line(const NearbyLine *line, Heading *heading, LogRecord *record)
{
    Slice text = {line->text, line->length};
    bool routed = heading_read(heading, text);
    Stamp stamp = line->stamp_closes && !routed ? (Stamp){0} : line->stamp;
    bool labelled = false;
    if (!stamp.kind && !heading_time(text, &stamp, &labelled))
        return !line->stamp_closes;
    if (!record->stamp.kind && (!record->format || announces(text)))
        record->stamp = stamp;
    return labelled;
}

bool nearby_describe(Nearby *nearby, const Writer *writer, Slice lead, LogRecord *record)
{
    if (record->format && record->stamp.kind)
        return false;
    bool labelled = false;
    lead = slice_take(lead, LOG_FRAMING_SIZE_LIMIT);
    if (!record->stamp.kind && lead.length)
        heading_time(lead, &record->stamp, &labelled);
    Heading heading = {0};
    bool in_lead = heading_read(&heading, lead);
    bool goes_on = !in_lead || !record->stamp.kind;
    for (size_t i = 1; goes_on && i <= nearby->count && i <= LOG_NEARBY_LINE_LIMIT; i++) {
        const NearbyLine *line = line_before(nearby, i);
        if (may_be_one_writer(writer, &line->writer))
            goes_on = !line->of_message && take_line(line, &heading, record);
    }
    if (record->format)
        return false;
    bool routed = (in_lead || !nearby->routes_may_follow) && heading_apply(&heading, record);
    nearby->has_headings |= routed;
    nearby->routes_may_follow |= !nearby->has_headings && !lead.length;
    return routed;
}
