"""The one drawing from which every kind of file is made."""

from dataclasses import replace

from routeshop._day.schedule import Schedule
from routeshop._explain import explanation
from routeshop._judged import Judged
from routeshop._plot import heading
from routeshop._plot.chart import Chart
from routeshop._plot.hours import Hours
from routeshop._plot.marks import marks
from routeshop._plot.network import Network
from routeshop._plot.shapes import Panel
from routeshop._plot.timeline import timelines
from routeshop._plot.views import views
from routeshop._plot.walks import walks

# Dark enough for white text, and none is red.
_SITE_COLOURS = (
    *("#2f6db5", "#c2700a", "#2e8555", "#8653b3", "#0f8593", "#8a5a3c"),
    *("#b3529a", "#77801c", "#3f4a8a", "#a3831a", "#1d5c52", "#5f7f9c"),
)


class Picture:
    def __init__(self, judged: Judged) -> None:
        self.judged = judged = replace(judged, times=replace(judged.times, grouped=True))
        schedule, times = Schedule.drawn(judged), judged.times
        colours = {site: _SITE_COLOURS[number % len(_SITE_COLOURS)] for number, site in enumerate(schedule.sites)}
        distinct, self.walk_of = walks(schedule)
        self.title = heading.title(judged.problem)
        self.timelines = timelines(schedule, times)
        self.marks = marks(schedule, judged.solution, judged.verdict.violations)
        self.heading = heading.heading(judged, schedule)
        self.chart = None
        if self.timelines:
            self.chart = Chart(self.timelines, self.marks, colours, times, Hours(schedule, self.timelines, times))
        self.network = views(Network(schedule, distinct, colours), {site for mark in self.marks for site in mark.sites})

    def panels(self) -> list[Panel]:
        chart = self.chart.strips() if self.chart else []
        violations = [heading.violations(self.marks, self.judged.verdict)] if self.marks else []
        why = [heading.reasons(explanation(self.judged))] if self.judged.verdict.no_schedule else []
        return [self.heading, *why, *chart, *violations, *self.network]
