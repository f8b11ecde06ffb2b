/* The text of --help. */
#include "commands.h"
#include "console.h"

static const char overview[] =
    "Judge the IMS calls in packet captures and text logs against 3GPP TS 34.229.\n"
    "\n"
    "Usage: sipverdict [check] FILE|FOLDER|- ...    a verdict for each step and field\n"
    "       sipverdict list FILE ...                calls and registrations\n"
    "       sipverdict show FILE [--call-id ID]     the ladder and the messages\n"
    "       sipverdict extract FILE --call-id ID -o OUT.pcap\n"
    "       sipverdict report RESULT.json ...       merge saved results\n"
    "       sipverdict rules list | show ID | lint FILE ...\n"
    "\n"
    "Examples: sipverdict call.pcap\n"
    "          sipverdict traces/ --junit report.xml --html report.html\n"
    "\n"
    "Options of check; for the other commands see `sipverdict COMMAND --help`:\n";

static const char *const introductions[COMMAND_COUNT] = {
    [COMMAND_CHECK] = "Usage: sipverdict [check] [options] FILE|FOLDER|- ...\n"
                      "Find the calls, the UE and the procedure, and judge each step and field.\n",
    [COMMAND_LIST] = "Usage: sipverdict list [options] FILE|FOLDER|- ...\n"
                     "List the calls and registrations, one on each line.\n",
    [COMMAND_SHOW] = "Usage: sipverdict show [options] FILE [--call-id ID]\n"
                     "Draw the ladder and print the messages, with failed lines marked.\n",
    [COMMAND_EXTRACT] = "Usage: sipverdict extract [options] FILE --call-id ID -o OUT.pcap\n"
                        "Write one call as a small capture that Wireshark opens as plain SIP.\n",
    [COMMAND_REPORT] = "Usage: sipverdict report [options] RESULT.json ...\n"
                       "Turn results saved with `check --json` into any report.\n",
    [COMMAND_RULES] = "Usage: sipverdict rules list [--markdown]   the procedures\n"
                      "       sipverdict rules show ID             one of them as a table\n"
                      "       sipverdict rules lint FILE ...       check your own rule files\n",
};

static const char exit_statuses[] =
    "\nExit status: 0 all pass, 1 a result fails, 2 a wrong command line or an\n"
    "unreadable input, 3 inconclusive or nothing was judged.\n";

int run_help(const Options *options)
{
    Buffer text = {0};
    if (options->command_named)
        buffer_printf(&text, "%s\nOptions:\n", introductions[options->command]);
    else
        buffer_add_string(&text, overview);
    options_describe(options->command, &text);
    if (options->command == COMMAND_CHECK || options->command == COMMAND_REPORT)
        buffer_add_string(&text, exit_statuses);
    buffer_add_string(&text, "\nThe manual: man sipverdict\n");
    return print_and_free(&text);
}
