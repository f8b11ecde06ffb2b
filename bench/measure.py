"""Run sipverdict, its peers and a bare libpcap loop side by side, and print Markdown tables."""

from __future__ import annotations

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple, Sequence

ROOT = Path(__file__).resolve().parents[1]
Command = Sequence[str | Path]
CAPTURES: dict[str, tuple[int, list[str]]] = {
    "signalling": (10_000, []),
    "media": (2_000, ["--talk-seconds", "10"]),
    "tunnelled": (10_000, ["--tunnelled"]),
    "endless": (10_000, ["--endless"]),
    "registered": (10_000, ["--registered"]),
}
REPORT_OPTIONS = ("--junit", "--json")
TSHARK_FIELDS = "-Y sip -T fields -e sip.Call-ID -e sip.CSeq -e sdp.media_attr".split()


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.{3 if self.seconds < 1 else 2}f} s, {self.mebibytes:.0f} MiB"


def run_once(command: Command) -> Cost:
    """GNU time starts the command, because a child of Python inherits its peak memory."""
    if len(command) > 2 and command[-2] in REPORT_OPTIONS:
        # Or this run would pay for removing the last report, or share the disk with it.
        Path(command[-1]).unlink(missing_ok=True)
        os.sync()
    with tempfile.NamedTemporaryFile("r") as figures:
        started = time.perf_counter()
        done = subprocess.run(["time", "-o", figures.name, "-f", "%U %S %M", *command],
                              stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE)
        seconds = time.perf_counter() - started
        if done.returncode not in ((0, 1) if Path(command[0]).name == "sipverdict" else (0,)):
            sys.exit(f"{command}: exit status {done.returncode}\n{done.stderr.decode()}")
        user, system, kibibytes = map(float, figures.read().splitlines()[-1].split())
    return Cost(seconds, user + system, kibibytes / 1024)


def seconds_alone(command: Command) -> float:
    """For a short run, to which starting GNU time would add a tenth."""
    started = time.perf_counter()
    subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - started


def side_by_side(commands: dict[str, Command], runs: int) -> dict[str, Cost]:
    """Medians. The commands take turns, so that a slow spell of the machine meets them all."""
    costs: dict[str, list[Cost]] = {name: [] for name in commands}
    for _ in range(runs):
        for name, command in commands.items():
            costs[name].append(run_once(command))
    return {name: Cost._make(statistics.median(column) for column in zip(*each))
            for name, each in costs.items()}


def print_table(rows: list[list[str]]) -> None:
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


class Bench:
    def __init__(self, build: Path, runs: int, peers: list[str]) -> None:
        self.program, self.loop = build / "sipverdict", build / "bench" / "pcap_loop"
        self.folder = build / "bench" / "captures"
        self.runs, self.peers = runs, peers
        self.folder.mkdir(parents=True, exist_ok=True)

    def capture(self, name: str, scale: int = 1) -> Path:
        calls, options = CAPTURES[name]
        path = self.folder / f"{name}-{calls * scale}.pcap"
        if not path.exists():
            print(f"writing {path}", file=sys.stderr)
            unfinished = path.with_suffix(".part")
            subprocess.run([sys.executable, ROOT / "bench" / "generate.py", unfinished,
                            "--calls", str(calls * scale), *options], check=True)
            unfinished.rename(path)
            os.sync()
        run_once([self.loop, path])  # into the page cache
        return path

    def check(self, path: Path, *options: str) -> Command:
        """A report goes to a real file, as it would for a user."""
        command: list[str | Path] = [self.program, "check", path]
        command += options
        if command[-1] in REPORT_OPTIONS:
            command.append(self.folder / "report")
        return command

    def compare(self, name: str) -> list[str]:
        path = self.capture(name)
        packets = int(subprocess.run([self.loop, path], capture_output=True, check=True).stdout)
        commands: dict[str, Command] = {
            "loop": [self.loop, path], "all": self.check(path),
            "one": self.check(path, "--jobs", "1"), "junit": self.check(path, "--junit")}
        known: dict[str, Command] = {"tshark": ["tshark", "-r", path, *TSHARK_FIELDS],
                                     "sngrep": [*"sngrep -F -N -q -l 1000000 -I".split(), path]}
        # sngrep reads neither GTP-U nor ESP, and tshark no ESP unasked. On media they take minutes.
        peers = {peer: known[peer] for peer in self.peers}
        cost = side_by_side(commands | (peers if name == "signalling" else {}),
                            3 * self.runs if name == "media" else self.runs)
        if name == "media":
            cost |= side_by_side(peers, runs=1)
        own = cost["all"].seconds
        return [f"{name}: {CAPTURES[name][0]:,} calls",
                f"{packets:,} packets, {path.stat().st_size / 1e6:.0f} MB",
                *(str(cost.get(tool, "-")) for tool in ("all", "one", "junit", "loop")),
                *(str(cost.get(peer, "-")) for peer in ("sngrep", "tshark")),
                f"{cost['all'].cpu_seconds:.2f} s",
                *(f"{cost[peer].seconds / own:.1f}" if peer in cost else "-"
                  for peer in ("sngrep", "tshark")),
                f"{own / cost['loop'].seconds:.2f}", f"{cost['junit'].seconds / own:.2f}"]

    def print_comparison(self) -> None:
        titles = ["Capture", "Size", "**sipverdict**", "`--jobs 1`", "`--junit`",
                  "libpcap, only reading", "sngrep", "tshark", "CPU time of sipverdict",
                  "**Times as fast as sngrep**", "Times as fast as tshark",
                  "Time against the libpcap loop", "Time with `--junit` against without"]
        columns = [self.compare(name) for name in ("signalling", "media", "tunnelled")]
        print_table([list(row) for row in zip(titles, *columns)])

    def print_growth(self) -> None:
        rows = [["Capture", "10,000 calls", "100,000 calls", "Time grows", "Memory grows"]]
        for name, *options in (["signalling"], ["signalling", "--junit"], ["signalling", "--json"],
                               ["signalling", "--json=-"], ["endless"], ["registered"]):
            small, large = side_by_side(
                {str(scale): self.check(self.capture(name, scale), *options) for scale in (1, 10)},
                min(self.runs, 3)).values()
            rows.append([", ".join([name, *(f"`{option}`" for option in options)]), str(small),
                         str(large), f"{large.seconds / small.seconds:.1f}",
                         f"{large.mebibytes / small.mebibytes:.2f}"])
        (self.folder / "report").unlink(missing_ok=True)
        print_table(rows)

    def print_start_up(self) -> None:
        command = self.check(ROOT / "testdata" / "calls" / "C.44-pass.pcap")
        times = sorted(seconds_alone(command) * 1000 for _ in range(50 * self.runs))
        print(f"One call, loading the rules included: {statistics.median(times):.1f} ms "
              f"(nine in ten within {times[len(times) * 9 // 10]:.1f} ms), "
              f"{run_once(command).mebibytes:.0f} MiB.\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("--runs", type=int, default=7, help="runs for each median (7)")
    parser.add_argument("--no-peers", action="store_true", help="skip sngrep and tshark")
    parser.add_argument("--no-growth", action="store_true",
                        help="skip the captures of 100,000 calls, which take 4 GB of disk")
    args = parser.parse_args()
    peers = [] if args.no_peers else ["sngrep", "tshark"]
    bench = Bench(ROOT / "build", max(args.runs, 1), peers)
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else 'an unknown CPU'}.\n")
    bench.print_comparison()
    bench.print_start_up()
    if not args.no_growth:
        bench.print_growth()


if __name__ == "__main__":
    main()
