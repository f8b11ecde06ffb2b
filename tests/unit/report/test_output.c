#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fixture.h"
#include "report/output.h"
#include "report/spool.h"

TestSuite(output, .init = enter_scratch, .fini = leave_scratch);

static Output *begin(const char *path)
{
    Error error;
    Output *output = output_open(path, NULL, 0, &error);
    cr_assert_not_null(output, "%s", error.text);
    fputs("new", output_stream(output));
    return output;
}

Test(output, an_abandoned_file_leaves_the_old_one_and_nothing_else)
{
    write_file("a", SLICE("old"));
    Output *output = begin("a");
    fflush(output_stream(output));
    output_abandon(output);
    cr_assert_str_eq(read_file("a"), "old");
    glob_t found;
    cr_assert_eq(glob(".sipverdict*", 0, NULL, &found), GLOB_NOMATCH);
}

Test(output, a_link_and_the_permissions_stay)
{
    Error error;
    struct stat status;
    cr_assert(mkdir("folder", 0700) == 0 && symlink("real", "folder/link") == 0);
    cr_assert(output_commit(begin("folder/link"), &error));
    cr_assert_eq(chmod("folder/real", 0600), 0);
    cr_assert(output_commit(begin("folder/link"), &error));
    cr_assert(lstat("folder/link", &status) == 0 && S_ISLNK(status.st_mode));
    cr_assert(stat("folder/real", &status) == 0 && (status.st_mode & 0777) == 0600);
    cr_assert_str_eq(read_file("folder/real"), "new");
}

Test(output, an_input_is_refused_under_another_name)
{
    Error error;
    write_file("call.pcap", SLICE("trace"));
    cr_assert_eq(link("call.pcap", "twin"), 0);
    cr_assert_null(output_open("twin", (const char *[]){"./call.pcap"}, 1, &error));
    assert_has(error.text, "twin: is also an input");
}

Test(output, a_full_disk_keeps_every_other_report_as_it_was)
{
    Example example;
    example_pass(&example);
    write_file("old.json", SLICE("old"));
    Reports *reports = start((ReportOptions){.json = "old.json", .junit = "/dev/full"});
    reports_add_result(reports, &example.result);
    int status = 0;
    Error error;
    cr_assert(!reports_finish(reports, false, &status, &error));
    cr_assert_eq(status, EXIT_TROUBLE);
    cr_assert_str_eq(error.text, "/dev/full: cannot write: No space left on device");
    cr_assert_str_eq(read_file("old.json"), "old");
}

Test(output, a_run_that_read_nothing_replaces_no_report)
{
    write_file("old.json", SLICE("old"));
    Reports *reports = start((ReportOptions){.json = "old.json", .junit = "new.xml"});
    reports_add_input(reports, &(InputSummary){.path = "gone.pcap", .error = "not there"});
    cr_assert_eq(finish(reports), EXIT_TROUBLE);
    cr_assert_str_eq(read_file("old.json"), "old");
    cr_assert_str_eq(read_file("warnings.txt"), "gone.pcap: not there\n");
    assert_has(read_file("new.xml"), "<error type=\"unreadable\"");
}

Test(output, two_reports_cannot_share_a_file)
{
    Error error;
    cr_assert_null(reports_open(&(ReportOptions){.json = "a", .junit = "./a"}, &error));
    assert_has(error.text, "two reports");
}

static bool spool_through(size_t lines, Error *error)
{
    Spool spool = {0};
    for (size_t i = 0; i < lines; i++) {
        buffer_printf(&spool.text, "%09zu\n", i);
        spool_settle(&spool);
    }
    cr_assert_lt(spool.text.capacity, 1 << 20);
    FILE *file = fopen("copy", "w");
    bool copied = spool_copy(&spool, file, error);
    fclose(file);
    spool_free(&spool);
    return copied;
}

Test(output, a_spool_keeps_its_order_through_the_file)
{
    Error error;
    cr_assert(spool_through(200000, &error));
    const char *copy = read_file("copy");
    cr_assert_eq(strlen(copy), 2000000);
    cr_assert_eq(memcmp(copy + 1234560, "000123456\n", 10), 0);
}

Test(output, a_spool_without_a_folder_says_so)
{
    Error error;
    setenv("TMPDIR", "gone", 1);
    cr_assert(!spool_through(200000, &error));
    assert_has(error.text, "a temporary file in gone: No such file");
}
