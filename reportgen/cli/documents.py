"""`build` and `check`."""

import os
from argparse import Namespace
from dataclasses import asdict

from reportgen.cli.terminal import note, print_json
from reportgen.model.arithmetic import working_precision
from reportgen.workflow import api
from reportgen.workflow.helpers import collect_seldom

# Each process takes a few hundred megabytes.
_MOST_JOBS = 4


def build(arguments: Namespace) -> None:
    collect_seldom()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    built = api.build(
        api.load(arguments.case, overrides=arguments.set, allow=arguments.allow),
        arguments.out,
        kinds=arguments.kind,
        languages=arguments.lang,
        formats=arguments.format,
        jobs=max(1, arguments.jobs or min(cores, _MOST_JOBS)),
        progress=note,
    )
    for finding in built.findings:
        if not finding.accepted:
            note(str(finding))
    print(*built.files, sep="\n")


def check(arguments: Namespace) -> int:
    from reportgen.workflow.checking import check_case

    with working_precision():
        findings = check_case(api.load(arguments.case, allow=arguments.allow), note)
    open_ones = [finding for finding in findings if not finding.accepted]
    errors = sum(finding.severity == "error" for finding in open_ones)
    if arguments.json:
        print_json({"format": 1, "findings": [asdict(finding) for finding in findings]})
    else:
        for finding in open_ones:
            print(finding)
        print(f"{errors} error(s), {len(open_ones) - errors} warning(s), {len(findings) - len(open_ones)} accepted.")
        if open_ones:
            first = open_ones[0]
            note(
                f"To accept a finding, add to case.toml, for instance:\n  [[check.accept]]\n"
                f'  code = "{first.code}"\n  subject = "{first.subject}"\n  reason = "..."'
            )
    return int(bool(errors or (arguments.strict and open_ones)))
