"""The page's answer over HTTP, against a warm design."""

import tomllib
from collections.abc import Iterator

import httpx

import jointopt
from benchmarks.common import EXAMPLE, Line, median_time
from tests.jointopt.web.serving import served


def run() -> Iterator[Line]:
    sent = {"problem": tomllib.loads(EXAMPLE.read_text("utf-8"))}
    with served() as address, httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
        answer = median_time(lambda: client.post("/page/answer", json=sent).raise_for_status(), 25)
        warm = median_time(lambda: jointopt.design(EXAMPLE), 25)
    measured = f"{answer / warm:.1f}× ({answer * 1000:.0f} ms against {warm * 1000:.0f} ms)"
    yield Line(
        "The page's answer to the example boiler, with its drawing, over a warm `design`",
        measured,
        "≤ 5×",
        answer <= 5 * warm,
    )
