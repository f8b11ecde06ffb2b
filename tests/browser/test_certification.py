"""The certification report, from saved results to the printed PDF."""

import hashlib
import json
import re
import subprocess

import jsonschema
import pytest


@pytest.fixture
def campaign(root):
    return root / "testdata" / "campaign" / "campaign-v1.json"


@pytest.fixture
def certify(sipverdict, calls, campaign, tmp_path):
    """Judges each example alone, and gives the report's path and the exit status."""
    def run(*names, campaign=campaign, **options):
        saved = [tmp_path / f"{name}.json" for name in names]
        for name, path in zip(names, saved):
            sipverdict.run("check", "--json", path, calls / f"{name}.pcap")
        report = tmp_path / "report.html"
        done = sipverdict.run("report", "--certification", "--campaign", campaign,
                              "--date", "2026-03-04", "-o", report, *saved, **options)
        return report, done.returncode
    return run


def matrix(page):
    rows = [row.text.split() for row in page.all("#matrix tbody tr")]
    return {row[0]: row[-1].lower() for row in rows[:3]}


def test_the_fixture_follows_the_schema(root, campaign):
    schema = json.loads((root / "schemas" / "campaign.schema.json").read_text())
    for path in campaign.parent.glob("*.json"):
        jsonschema.validate(json.loads(path.read_text()), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({**json.loads(campaign.read_text()), "procedures": []}, schema)


def test_every_field_of_the_schema_is_printed(page, certify, root, campaign, tmp_path):
    schema = json.loads((root / "schemas" / "campaign.schema.json").read_text())
    content, expected = json.loads(campaign.read_text()), []
    for section, shape in schema["properties"].items():
        for key, field in shape.get("properties", {}).items():
            content[section][key] = f"<i>{section} {key}"
            expected.append(f"{field['title']}\n<i>{section} {key}")
    full = tmp_path / "full.json"
    full.write_text(json.dumps(content), encoding="utf-16")
    text = page.open(certify("A.6-pass", campaign=full)[0]).one("body").text
    assert expected and [pair for pair in expected if pair not in text] == []


def test_a_complete_campaign_passes(page, certify, calls):
    report, status = certify("C.44-pass", "A.5.1a-pass", "A.6-pass")
    assert (page.open(report).one("#overall .verdict").text, status) == ("PASS", 0)
    digest = hashlib.sha256((calls / "A.6-pass.pcap").read_bytes()).hexdigest()
    inputs, rules = (table.text for table in page.all(".files"))
    assert digest in inputs and re.search(r"\.xml [0-9a-f]{64}", rules)


def test_a_procedure_that_was_not_run_keeps_it_from_passing(page, certify):
    report, status = certify("C.44-pass", "A.6-pass")
    assert (page.open(report).one("#overall .verdict").text, status) == ("INCONCLUSIVE", 3)
    assert page.all("#matrix tbody tr")[1].text.endswith("5GS yes 0 0 0 0 not run")


def test_a_later_pass_hides_no_failure(page, certify):
    report, status = certify("C.44-fail", "C.44-pass", "A.5.1a-pass", "A.6-pass")
    assert (page.open(report).one("#overall .verdict").text, status) == ("FAIL", 1)
    assert matrix(page) == {"C.44": "fail", "A.5.1a": "pass", "A.6": "pass"}


def test_the_same_inputs_give_the_same_bytes(certify):
    first = certify("C.44-fail", "A.6-pass", env={"TZ": "UTC0"})[0].read_bytes()
    assert certify("C.44-fail", "A.6-pass", env={"TZ": "JST-9"})[0].read_bytes() == first


def test_prints_to_numbered_a4_pages(certify, chromium, tmp_path):
    report, pdf = certify("C.44-fail", "A.6-pass")[0], tmp_path / "report.pdf"
    subprocess.run([*chromium, f"--user-data-dir={tmp_path / 'profile'}", "--no-pdf-header-footer",
                    "--generate-pdf-document-outline",
                    f"--print-to-pdf={pdf}", report], check=True, capture_output=True, timeout=180)
    assert "(A4)" in subprocess.check_output(["pdfinfo", pdf], text=True)
    pages = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True).split("\f")[:-1]
    assert len(pages) > 4
    for number, text in enumerate(pages, 1):
        assert re.search(rf"Report EXAMPLE-2026-001 +Page {number} of {len(pages)}\s*$", text)
    assert "Signature" in pages[0] and "End of report EXAMPLE-2026-001" in pages[-1]
    outline = subprocess.check_output(["pdftohtml", "-stdout", "-xml", "-i", "-l", "1", pdf],
                                      text=True)
    assert {"6.3 Failures", "Annex B: Evidence"} <= set(re.findall(r"<item[^>]*>([^<]*)", outline))


def test_firefox_prints_the_first_page_and_the_marked_line(firefox_page, certify):
    text = firefox_page.open(certify("C.44-fail")[0]).printed()
    assert "Overall verdict: FAIL" in text and "End of report EXAMPLE-2026-001" in text
    assert "bw=swb FAIL audio EVS max-red: expected 0 to 220" in text


def test_fits_a_phone_and_keeps_numbers_whole(page, certify):
    report = certify("C.44-fail", "A.6-pass")[0]
    for width in (320, 700):
        page.open(report, width=width)
        assert page.run("return document.documentElement.scrollWidth") <= width
        assert page.run("""const broken = [], range = document.createRange();
            for (const cell of document.querySelectorAll("td, td > a, .tight")) {
                if (cell.children.length || !/^[\\w.:-]*\\d[\\w.:,-]*\\s*$/.test(cell.textContent)
                    || cell.matches(".evidence td:not(:nth-child(4)), .files td")) continue;
                range.selectNodeContents(cell);
                if (range.getClientRects().length > 1) broken.push(cell.textContent);
            }
            return broken""") == []
