/* The runs of test cases, counted for each test case and device. */
#pragma once

#include "report/counters.h"
#include "result/result.h"

/* A zeroed TestTable is empty. */
typedef struct {
    Counters rows;
    Buffer key;
} TestTable;

typedef struct {
    Slice test, device;
    bool opens_test; /* it is the first row of its test case */
    uint64_t runs, passed, failed, inconclusive;
    const char *remark; /* "" if there is nothing to add */
} TestRow;

/* Passes over any other kind of result. */
void test_table_add(TestTable *table, const Result *result);
/* By the number of the test case, then by device. */
void test_table_sort(TestTable *table);
/* There are table->rows.count. */
TestRow test_table_row(const TestTable *table, size_t index);
void test_table_free(TestTable *table);
