/* The HTML report's lists: one for each health and, where the verdict leads, for each verdict. */
#pragma once

#include "report/html/row.h"
#include "report/spool.h"

typedef enum {
    LIST_FAILED,
    LIST_EXCUSED,
    LIST_INCONCLUSIVE,
    LIST_PASSED,
    LIST_BROKEN,
    LIST_IMPAIRED,
    LIST_UNKNOWN,
    LIST_NOT_CONNECTED,
    LIST_OK,
    LIST_COUNT,
} ListKind;

typedef struct {
    Spool spool;
    uint64_t count, listed;
    uint64_t by_detail[DETAIL_LINE + 1];
} RowList;

/* A zeroed Lists is empty. */
typedef struct {
    RowList items[LIST_COUNT];
} Lists;

ListKind list_of(const Result *result);
/* Returns false if the row is only counted. */
bool lists_add(Lists *lists, ListKind kind, const Row *row);
/* A link with its count for each list, if there are several. */
void lists_tiles(Buffer *out, const Lists *lists);
/* Drains `page` before each list, and leaves the end of the last one in it. */
bool lists_write(Lists *lists, Buffer *page, FILE *out, Error *error);
void lists_free(Lists *lists);
