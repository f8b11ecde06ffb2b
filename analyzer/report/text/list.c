/* `sipverdict list`: a row for each call, as text, CSV or JSON. */
#include "report/text/list.h"

#include <stdlib.h>

#include "base/list.h"
#include "base/memory.h"
#include "report/describe.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/names.h"
#include "report/saved/json_out.h"
#include "report/select/party.h"
#include "report/spool.h"
#include "report/text/page.h"

typedef enum {
    COLUMN_INPUT,
    COLUMN_FRAME,
    COLUMN_TIME,
    COLUMN_KIND,
    COLUMN_DIRECTION,
    COLUMN_UE,
    COLUMN_DEVICE,
    COLUMN_FROM,
    COLUMN_TO,
    COLUMN_MESSAGES,
    COLUMN_STATE,
    COLUMN_PARTY,
    COLUMN_CAUSE,
    COLUMN_TO_RINGING,
    COLUMN_TO_ANSWER,
    COLUMN_DURATION,
    COLUMN_PROCEDURE,
    COLUMN_COVERAGE,
    COLUMN_VERDICT,
    COLUMN_LATER,
    COLUMN_FINDINGS,
    COLUMN_CALL_ID,
    COLUMN_CALL,
    COLUMN_HEALTH,
    COLUMN_NODE,
    COLUMN_NUMBER,
    COLUMN_ACCESS,
    COLUMN_CELL,
    COLUMN_COUNT,
} Column;

/* Scripts rely on these names and on their order: add new ones at the end. */
static const struct {
    const char *name;
    const char *heading; /* of the text form */
    bool number;
} COLUMNS[COLUMN_COUNT] = {
    [COLUMN_INPUT] = {"input", "FILE", false},
    [COLUMN_FRAME] = {"frame", "FRAME", true},
    [COLUMN_TIME] = {"time", "TIME", false},
    [COLUMN_KIND] = {"kind", "KIND", false},
    [COLUMN_DIRECTION] = {"direction", NULL, false},
    [COLUMN_UE] = {"ue", NULL, false},
    [COLUMN_DEVICE] = {"device", NULL, false},
    [COLUMN_FROM] = {"from", "FROM", false},
    [COLUMN_TO] = {"to", "TO", false},
    [COLUMN_MESSAGES] = {"messages", NULL, true},
    [COLUMN_STATE] = {"state", "OUTCOME", false},
    [COLUMN_PARTY] = {"party", NULL, false},
    [COLUMN_CAUSE] = {"cause", NULL, false},
    [COLUMN_TO_RINGING] = {"to_ringing", NULL, true},
    [COLUMN_TO_ANSWER] = {"to_answer", NULL, true},
    [COLUMN_DURATION] = {"duration", NULL, true},
    [COLUMN_PROCEDURE] = {"procedure", "PROCEDURE", false},
    [COLUMN_COVERAGE] = {"coverage", NULL, false},
    [COLUMN_VERDICT] = {"verdict", "VERDICT", false},
    [COLUMN_LATER] = {"later", NULL, false},
    [COLUMN_FINDINGS] = {"findings", NULL, true},
    [COLUMN_CALL_ID] = {"call_id", "CALL-ID", false},
    [COLUMN_CALL] = {"call", "#", true},
    [COLUMN_HEALTH] = {"health", "HEALTH", false},
    [COLUMN_NODE] = {"node", NULL, false},
    [COLUMN_NUMBER] = {"number", NULL, false},
    [COLUMN_ACCESS] = {"access", NULL, false},
    [COLUMN_CELL] = {"cell", NULL, false},
};

static const Column TEXT_COLUMNS[] = {
    COLUMN_CALL, COLUMN_HEALTH, COLUMN_INPUT, COLUMN_FRAME,     COLUMN_TIME,    COLUMN_KIND,
    COLUMN_FROM, COLUMN_TO,     COLUMN_STATE, COLUMN_PROCEDURE, COLUMN_VERDICT, COLUMN_CALL_ID,
};

enum { WIDEST_COLUMN = 48, GAP = 2 };

typedef struct {
    Writer writer;
    TableFormat format;
    Buffer cells[COLUMN_COUNT]; /* of the last call, which its hold and release may still join */
    uint64_t findings;
    bool pending, several_inputs;
    uint64_t rows;
    size_t widths[COLUMN_COUNT];
    Spool spool; /* the text form has a tab after each cell until the widths are known */
} Listing;

static void add_seconds(Buffer *cell, int64_t time)
{
    if (time != TIME_UNKNOWN)
        format_seconds(cell, time, 3);
}

static void fill_cells(Listing *listing, const Result *result)
{
    Buffer *cells = listing->cells;
    bool text = listing->format == TABLE_TEXT;
    buffer_add_string(&cells[COLUMN_INPUT], result->input);
    if (result->message_count) {
        const ResultMessage *first = &result->messages[0];
        buffer_add_number(&cells[COLUMN_FRAME], first->frame);
        format_time(&cells[COLUMN_TIME], first->time, first->undated);
    }
    if (text)
        describe_kind(&cells[COLUMN_KIND], result);
    else
        buffer_add_string(&cells[COLUMN_KIND], result_kind_name(result));
    buffer_add_string(&cells[COLUMN_DIRECTION], DIRECTION_NAMES[result->direction]);
    buffer_add_string(&cells[COLUMN_UE], result->ue);
    buffer_add(&cells[COLUMN_DEVICE], result->device);
    buffer_add(&cells[COLUMN_FROM], text ? result_caller(result) : result->from);
    buffer_add(&cells[COLUMN_TO], text ? result_callee(result) : result->to);
    buffer_add_number(&cells[COLUMN_MESSAGES], result->message_count);
    buffer_add_string(&cells[COLUMN_STATE], result->outcome.state);
    buffer_add_string(&cells[COLUMN_PARTY], PARTY_NAMES[result->outcome.party]);
    buffer_add_string(&cells[COLUMN_CAUSE], result->outcome.cause);
    add_seconds(&cells[COLUMN_TO_RINGING], result->outcome.to_ringing);
    add_seconds(&cells[COLUMN_TO_ANSWER], result->outcome.to_answer);
    add_seconds(&cells[COLUMN_DURATION], result->outcome.duration);
    if (result->procedure) {
        buffer_add_string(&cells[COLUMN_PROCEDURE], result->procedure->id);
        buffer_add_string(&cells[COLUMN_COVERAGE], COVERAGE_NAMES[result->procedure->coverage]);
    }
    buffer_add_string(&cells[COLUMN_VERDICT], VERDICT_NAMES[result->verdict]);
    buffer_add(&cells[COLUMN_CALL_ID], result->call_id);
    buffer_add_number(&cells[COLUMN_CALL], result->call_number);
    buffer_add_string(&cells[COLUMN_HEALTH], HEALTH_NAMES[result->outcome.health]);
    buffer_add_string(&cells[COLUMN_NODE], result->outcome.node);
    buffer_add(&cells[COLUMN_NUMBER], result->number);
    buffer_add(&cells[COLUMN_ACCESS], result->access);
    buffer_add(&cells[COLUMN_CELL], result->cell);
}

static void add_later(Listing *listing, const Result *result)
{
    Buffer *later = &listing->cells[COLUMN_LATER];
    buffer_printf(later, "%s%s %s", later->length ? ", " : "", result_kind_name(result),
                  VERDICT_NAMES[result->verdict]);
    Buffer *verdict = &listing->cells[COLUMN_VERDICT];
    if (listing->format == TABLE_TEXT && result->verdict == VERDICT_FAIL &&
        !strstr(verdict->data, result_kind_name(result)))
        buffer_printf(verdict, ", %s fails", result_kind_name(result));
}

static void write_text_cell(Listing *listing, Column column, Slice cell)
{
    Buffer *out = &listing->spool.text;
    size_t start = out->length;
    escape_terminal(out, cell.length ? cell : SLICE("-"));
    size_t width = utf8_count(slice_skip(buffer_slice(out), start));
    if (width > listing->widths[column] && width <= WIDEST_COLUMN)
        listing->widths[column] = width;
    buffer_add_char(out, column == COLUMN_CALL_ID ? '\n' : '\t');
}

static void write_cell(Listing *listing, Column column, Slice cell)
{
    Buffer *out = &listing->spool.text;
    if (listing->format == TABLE_TEXT) {
        write_text_cell(listing, column, cell);
    } else if (listing->format == TABLE_CSV) {
        escape_csv(out, cell);
        buffer_add_char(out, column == COLUMN_COUNT - 1 ? '\n' : ',');
    } else if (COLUMNS[column].number && cell.length) {
        put_key(out, COLUMNS[column].name);
        buffer_add(out, cell);
    } else {
        put_slice(out, COLUMNS[column].name, cell.length ? cell : NO_SLICE);
    }
}

static void write_cells(Listing *listing)
{
    bool text = listing->format == TABLE_TEXT;
    for (size_t i = 0; i < (text ? COUNT_OF(TEXT_COLUMNS) : COLUMN_COUNT); i++) {
        Column column = text ? TEXT_COLUMNS[i] : (Column)i;
        write_cell(listing, column, buffer_slice(&listing->cells[column]));
    }
    for (Column column = 0; column < COLUMN_COUNT; column++)
        buffer_truncate(&listing->cells[column], 0);
}

static void write_row(Listing *listing)
{
    if (!listing->pending)
        return;
    buffer_add_number(&listing->cells[COLUMN_FINDINGS], listing->findings);
    if (listing->format == TABLE_JSON)
        buffer_add_string(&listing->spool.text, listing->rows ? ",\n{" : "\n{");
    write_cells(listing);
    if (listing->format == TABLE_JSON)
        buffer_add_char(&listing->spool.text, '}');
    listing->rows++;
    listing->findings = 0;
    spool_settle(&listing->spool);
}

static void list_add(Writer *writer, const Result *result)
{
    Listing *listing = CONTAINER_OF(writer, Listing, writer);
    if (result->continues) {
        add_later(listing, result);
    } else {
        write_row(listing);
        fill_cells(listing, result);
        listing->pending = true;
    }
    listing->findings += result->finding_count;
}

typedef struct {
    const Listing *listing;
    FILE *out;
    size_t place; /* in TEXT_COLUMNS */
    size_t used;
} Aligner;

static void align(void *context, Slice block)
{
    Aligner *aligner = context;
    for (size_t i = 0; i < block.length; i++) {
        char c = block.data[i];
        Column column = TEXT_COLUMNS[aligner->place];
        bool shown = column != COLUMN_INPUT || aligner->listing->several_inputs;
        size_t width = aligner->listing->widths[column];
        if (shown && c == '\t')
            fprintf(aligner->out, "%*s",
                    GAP + (aligner->used < width ? (int)(width - aligner->used) : 0), "");
        else if (shown)
            putc(c, aligner->out);
        aligner->used = c == '\t' || c == '\n' ? 0 : aligner->used + ((c & 0xc0) != 0x80);
        aligner->place = c == '\n' ? 0 : aligner->place + (c == '\t');
    }
}

static bool list_finish(Writer *writer, const Run *run, FILE *out, Error *error)
{
    Listing *listing = CONTAINER_OF(writer, Listing, writer);
    write_row(listing);
    if (listing->format == TABLE_TEXT) {
        Aligner aligner = {.listing = listing, .out = out};
        print_unread(out, run, false);
        listing->several_inputs = run->input_count > 1;
        return !listing->rows || spool_replay(&listing->spool, align, &aligner, error);
    }
    if (listing->format == TABLE_JSON) {
        buffer_add_char(&listing->spool.text, ']');
        put_inputs(&listing->spool.text, run);
        put_bool(&listing->spool.text, "partial", run->partial);
        buffer_add(&listing->spool.text, SLICE("}\n"));
    }
    return spool_copy(&listing->spool, out, error);
}

static void list_free(Writer *writer)
{
    Listing *listing = CONTAINER_OF(writer, Listing, writer);
    for (Column column = 0; column < COLUMN_COUNT; column++)
        buffer_free(&listing->cells[column]);
    spool_free(&listing->spool);
    free(listing);
}

Writer *list_writer_new(TableFormat format)
{
    Listing *listing = memory_zeroed(1, sizeof(*listing));
    listing->writer = (Writer){list_add, list_finish, list_free};
    listing->format = format;
    if (format == TABLE_JSON)
        buffer_add(&listing->spool.text,
                   SLICE("{\"schema\":1,\"tool\":\"sipverdict\",\"calls\":["));
    for (Column column = 0; format != TABLE_JSON && column < COLUMN_COUNT; column++)
        buffer_add_string(&listing->cells[column],
                          format == TABLE_CSV ? COLUMNS[column].name : COLUMNS[column].heading);
    if (format != TABLE_JSON)
        write_cells(listing);
    return &listing->writer;
}
