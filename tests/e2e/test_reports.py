"""The terminal, JSON, JUnit, Markdown and list reports, as their readers see them.

UPDATE_GOLDEN=1 /usr/bin/python3 -m pytest tests/e2e/test_reports.py rewrites golden/.
"""

import csv
import io
import json
import os
import re
import resource
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import junitparser
import pytest

GOLDEN = Path(__file__).parent / "golden"
MIXED = ["C.44-fail.pcap", "A.6-location.pcap", "A.5.1a-registered.pcap", "A.15.1-fail.txt"]
FORMATS = ["json", "junit", "html", "markdown"]
MARKUP = "=<script>x</script>|[a](b)\x1b[2J\x01"


@pytest.fixture
def hostile(example, capture):
    """A failing call whose Call-ID and device are markup."""
    messages = [message.with_header("Call-ID", MARKUP) for message in example("C.44-fail")]
    messages[0] = messages[0].with_header("User-Agent", MARKUP)
    return capture(messages)


def all_reports(sipverdict, folder, *arguments, **options):
    folder.mkdir()
    outputs = [part for name in FORMATS for part in (f"--{name}", folder / name)]
    done = sipverdict.run(*arguments, *outputs, **options)
    return {"status": done.returncode, "terminal": done.stdout,
            **{name: (folder / name).read_bytes() for name in FORMATS}}


@pytest.mark.parametrize("name, options", [
    ("terminal.txt", []),
    ("terminal-many.txt", ["results-v1.json", "--waivers", "waivers-v1.json", "--date",
                           "2030-01-01", "--baseline", "results-v1.json", "--expect", "A.5.1a"]),
    ("summary.md", ["--markdown", "-"]),
    ("junit.xml", ["--junit", "-"]),
])
def test_the_output_is_as_recorded(sipverdict, root, name, options):
    """From saved results, so that only a change to a report changes it, and none to a rule."""
    text = sipverdict.run("report", "results-v1.json", *options,
                          cwd=root / "testdata" / "reports").stdout
    if os.environ.get("UPDATE_GOLDEN"):
        (GOLDEN / name).write_text(text)
    assert text == (GOLDEN / name).read_text()


def test_the_list_has_an_aligned_line_for_each_call(sipverdict, calls):
    done = sipverdict.run("list", "C.44-fail.pcap", "A.5.1a-pass.txt", cwd=calls)
    heading, *rows = done.stdout.splitlines()
    column = heading.index("PROCEDURE")
    assert [row[column:].split()[:2] for row in rows] == [["C.44", "fail"], ["A.5.1a", "pass"]]
    assert done.returncode == 0


def test_verbose_names_every_check(sipverdict, calls):
    text = sipverdict.run("-v", calls / "C.44-pass.pcap").stdout
    results = sipverdict.check(calls / "C.44-pass.pcap").results
    checks = [check for result in results for step in result["steps"] for check in step["checks"]]
    assert len(re.findall(r"^ {8}\S", text, re.MULTILINE)) == len(checks) > 100


def test_json_follows_its_schema(sipverdict, calls, root, validate):
    saved = root / "testdata" / "reports"
    done = sipverdict.check(*MIXED, "absent.pcap", "--waivers", saved / "waivers-v1.json",
                            "--baseline", saved / "results-v1.json", cwd=calls)
    validate("results", done.report)
    validate("list", json.loads(sipverdict.run("list", "--format", "json", calls).stdout))


def test_files_of_version_1_still_open(sipverdict, root, validate):
    saved = root / "testdata" / "reports"
    validate("results", json.loads((saved / "results-v1.json").read_text()))
    validate("waivers", json.loads((saved / "waivers-v1.json").read_text()))
    done = sipverdict.run("report", saved / "results-v1.json")
    assert done.returncode == 1 and "max-red" in done.stdout
    done = sipverdict.run("report", saved / "results-v1.json", "--date", "2030-01-01",
                          "--waivers", saved / "waivers-v1.json")
    assert done.returncode == 0 and "until the next modem firmware" in done.stdout
    assert "expired after 2020-06-30" in done.stderr and "is unused" in done.stderr


@pytest.mark.parametrize("options", [[], ["-v", "--junit-detail", "fields"], ["--redact"],
                                     ["--expect", "A.16.2a", "--fail-on", "findings"]])
def test_report_equals_one_check(sipverdict, calls, tmp_path, hostile, options):
    inputs = [*MIXED, hostile, "absent.pcap"][:None if options else -1]
    parts = [tmp_path / f"{number}.json" for number in range(len(inputs))]
    for name, part in zip(inputs, parts):
        sipverdict.run("check", name, "--json", part, cwd=calls)
    parts[0].write_text(json.dumps(json.loads(parts[0].read_text()), indent=3, sort_keys=True))
    whole = all_reports(sipverdict, tmp_path / "whole", "check", *inputs, *options, cwd=calls)
    merged = all_reports(sipverdict, tmp_path / "merged", "report", *parts, *options)
    assert [name for name in whole if whole[name] != merged[name]] == []
    assert whole["status"] == (2 if options else 1)


@pytest.mark.parametrize("detail", ["steps", "fields"])
def test_junit_reads_back_with_true_counts_and_unique_names(sipverdict, calls, tmp_path, detail):
    path = tmp_path / "report.xml"
    results = sipverdict.check(*MIXED, "--junit", path, "--junit-detail", detail,
                               cwd=calls).results
    suites = list(junitparser.JUnitXml.fromfile(str(path)))
    assert len(suites) == len(results)
    for suite, result in zip(suites, results):
        kinds = [type(outcome) for case in suite for outcome in case.result]
        assert suite.tests == len(list(suite)) >= len(result["steps"])
        assert suite.failures == kinds.count(junitparser.Failure)
        assert suite.errors == kinds.count(junitparser.Error)
        assert suite.skipped == kinds.count(junitparser.Skipped)
        assert bool(suite.failures) == (result["verdict"] == "fail")
    names = [re.sub(r"[\W_]", "", case.classname + case.name).lower()
             for suite in suites for case in suite]
    assert len(set(names)) == len(names)
    failure = next(outcome for case in suites[0] for outcome in case.result
                   if isinstance(outcome, junitparser.Failure))
    assert "max-red" in failure.message and "> a=fmtp:" in failure.text


def test_junit_names_do_not_depend_on_the_call_id(sipverdict, example, capture):
    def names(call_id):
        path = capture([message.with_header("Call-ID", call_id) for message in example("A.6-pass")])
        tree = ElementTree.fromstring(sipverdict.run(path, "--junit", "-").stdout)
        return [(case.get("classname"), case.get("name")) for case in tree.iter("testcase")]
    assert names("monday") == names("tuesday") != []


def test_inconclusive_is_a_junit_error(sipverdict, example, capture):
    done = sipverdict.run(capture(example("C.44-pass")[:3]), "--junit", "-")
    tree = ElementTree.fromstring(done.stdout)
    assert done.returncode == 3
    assert tree.find(".//error") is not None and tree.find(".//failure") is None


def test_markup_from_a_trace_stays_text(sipverdict, hostile, tmp_path):
    reports = all_reports(sipverdict, tmp_path / "out", "check", hostile)
    assert json.loads(reports["json"])["results"][0]["call_id"] == MARKUP
    assert ElementTree.fromstring(reports["junit"]).find(".//script") is None
    assert "\\x1b[2J" in reports["terminal"] and "\x1b" not in reports["terminal"]
    assert rb"\<script\>x\</script\>\|\[a\](b)" in reports["markdown"]
    row, = csv.DictReader(io.StringIO(sipverdict.run("list", "--format", "csv", hostile).stdout))
    assert row["call_id"].startswith("'=<script>") and row["procedure"] == "C.44"


def test_the_baseline_tells_new_from_fixed_and_known(sipverdict, calls, tmp_path):
    old = tmp_path / "old.json"
    sipverdict.run("C.44-fail.pcap", "A.6-fail.pcap", "A.5.1a-fail.pcap", "--json", old, cwd=calls)
    done = sipverdict.check("C.44-pass.pcap", "A.6-fail.pcap", "--baseline", old, cwd=calls)
    assert done.returncode == 0
    done = sipverdict.check("C.44-pass.pcap", "A.6-fail.pcap", "A.15.1-fail.pcap",
                            "--baseline", old, cwd=calls)
    assert done.returncode == 1
    assert {group: {change["procedure"] for change in done.report["baseline"][group]}
            for group in ("new", "fixed", "known", "untested")} == {
        "new": {"A.15.1"}, "fixed": {"C.44"}, "known": {"A.6"}, "untested": {"A.5.1a"}}
    done = sipverdict.run(calls / "A.6-fail.pcap", "--baseline", old, "--json", old)
    assert done.returncode == 2 and "also an input" in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_waiver_in_the_manual_works(sipverdict, root, calls, tmp_path, encoding):
    text = re.search(r"```json\n(.*?)```", (root / "docs" / "ci.md").read_text(), re.DOTALL)[1]
    (tmp_path / "waivers.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    done = sipverdict.check(calls / "C.44-fail.pcap", "--waivers", tmp_path / "waivers.json")
    assert (done.returncode, done.stderr) == (0, "")
    assert (done.results[0]["verdict"], done.results[0]["excuse"]) == ("fail", "waived")


def test_the_recipes_write_the_files_that_they_publish(sipverdict, root, calls, tmp_path):
    manual = (root / "docs" / "ci.md").read_text()
    recipes = re.findall(r"```(?:yaml|groovy)\n(.*?)```", manual, re.DOTALL)
    assert len(recipes) == 3
    for number, recipe in enumerate(recipes):
        job = tmp_path / str(number)
        (job / "traces").mkdir(parents=True)
        for name in "C.44-fail.pcap", "A.6-pass.pcap":
            shutil.copy(calls / name, job / "traces")
        sipverdict.run(*re.search(r"sipverdict (check .* --json baseline.*)", manual)[1].split(),
                       cwd=job)
        command = re.search(r"scripts/run (check [^'\n]*)", recipe)[1].split()
        assert sipverdict.run(*command, cwd=job).returncode == 0
        (job / "traces" / "A.6-pass.pcap").unlink()
        assert sipverdict.run(*command, cwd=job).returncode == 1
        for name in re.findall(r"\w+\.(?:xml|html|md)\b", recipe):
            assert (job / name).stat().st_size


def test_a_full_disk_leaves_the_old_report(sipverdict, calls, tmp_path):
    path = tmp_path / "report.json"
    path.write_text("old")
    done = sipverdict.run(calls, "--json", path, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (100_000, 100_000)))
    assert done.returncode == 2 and "report.json: cannot write: File too large" in done.stderr
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


def test_a_closed_pipe_is_an_error(sipverdict, calls):
    reader, writer = os.pipe()
    os.close(reader)
    done = sipverdict.run(calls / "C.44-pass.pcap", stdout=writer)
    os.close(writer)
    assert done.returncode == 2 and "standard output: cannot write" in done.stderr


def test_a_report_can_go_to_a_named_pipe_or_a_device(sipverdict, calls, tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with subprocess.Popen(["cat", pipe], stdout=subprocess.PIPE) as reader:
        done = sipverdict.run(calls / "A.6-pass.pcap", "--markdown", pipe, "--json", os.devnull)
        assert reader.stdout.read().startswith(b"## sipverdict: PASS")
    assert done.returncode == 0 and pipe.is_fifo()


def test_saved_results_are_read_in_flat_memory(unsanitized, calls, tmp_path):
    report = unsanitized.check(calls / "C.44-pass.pcap").report
    report["results"] = [result | {"call_id": str(number)} for number in range(500)
                         for result in report["results"]]
    path = tmp_path / "many.json"
    path.write_text(json.dumps(report, indent=8))
    assert path.stat().st_size > 100 << 20
    done = unsanitized.run("report", path, "--junit", tmp_path / "many.xml", memory_mib=128)
    assert done.returncode == 0 and f"{len(report['results'])} pass" in done.stdout


def test_a_saved_value_past_the_limit_is_refused(unsanitized):
    endless = subprocess.Popen(["sh", "-c", """printf '{"results": ["'; tr "\\0" a </dev/zero"""],
                               stdout=subprocess.PIPE)
    with endless:
        done = unsanitized.run("report", "-", stdin=endless.stdout, memory_mib=1024, timeout=30)
    assert done.returncode == 2 and "limit of 256 MiB" in done.stderr


@pytest.mark.parametrize("name", ["C.44-pass.pcap", "C.44-pass.txt"])
def test_a_forgotten_report_name_does_not_cost_a_trace(sipverdict, calls, tmp_path, name):
    first = shutil.copy(calls / name, tmp_path)
    done = sipverdict.run("--junit", first, calls / "C.44-fail.pcap")
    assert done.returncode == 2 and "holds a trace" in done.stderr
    assert Path(first).read_bytes() == (calls / name).read_bytes()


@pytest.mark.parametrize("command, option", [("check", f"--{form}") for form in FORMATS]
                         + [("show", "-o")])
def test_a_report_that_quotes_sip_is_replaced(sipverdict, calls, tmp_path, command, option):
    out = tmp_path / "out"
    sipverdict.run(command, calls / "A.2-fail.pcap", calls / "C.44-fail.pcap", option, out)
    before = out.read_bytes()
    assert sipverdict.run(command, calls / "C.44-pass.pcap", option, out).returncode == 0
    assert out.read_bytes() != before


def test_old_reports_are_not_judged_as_logs(sipverdict, calls, tmp_path):
    saved = tmp_path / "old.json"
    sipverdict.run(calls / "C.44-fail.pcap", "--json", saved, "--html", tmp_path / "old.html")
    for name, sort_keys in ("indented.json", False), ("sorted.json", True):
        text = json.dumps(json.loads(saved.read_text()), indent=4, sort_keys=sort_keys)
        (tmp_path / name).write_text(text)
    shutil.copy(calls / "C.44-pass.pcap", tmp_path)
    done = sipverdict.check(tmp_path)
    assert done.returncode == 0
    assert done.stderr.count("passed over") == done.stderr.count("not a trace") == 4
    named = sipverdict.run(saved)
    assert named.returncode == 2 and "sipverdict report" in named.stderr


def test_the_certification_report_goes_to_the_one_file_named(sipverdict, root, tmp_path):
    command = ["report", "--certification", "--date", "2026-03-04",
               "--campaign", root / "testdata/campaign/campaign-v1.json",
               root / "testdata/reports/results-v1.json"]
    page, signed = tmp_path / "page.html", tmp_path / "signed.html"
    expected = sipverdict.run(*command).stdout
    assert "Protocol conformance test report" in expected
    assert sipverdict.run(*command, "--html", page).stdout == ""
    assert page.read_text() == expected
    sipverdict.run(*command, "--html", page, "-o", signed)
    assert signed.read_text() == expected != page.read_text()


@pytest.mark.parametrize("name, cause", [("calls/C.44-pass.pcap", "give a trace to `check`"),
                                         ("reports/waivers-v1.json", "not results saved")])
def test_another_kind_of_file_given_to_report_gets_one_line(sipverdict, root, name, cause):
    done = sipverdict.run("report", root / "testdata" / name)
    assert done.returncode == 2
    assert cause in done.stderr and done.stderr.count("\n") == 1
