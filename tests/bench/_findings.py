"""What a comparison with a paper finds, and how it is printed."""

from dataclasses import dataclass, field

from _examples import heading, row


@dataclass(frozen=True)
class Conclusion:
    source: str
    claim: str
    theirs: str
    ours: str
    holds: bool


@dataclass
class Findings:
    conclusions: list[Conclusion] = field(default_factory=list)
    experiments: list[tuple[str, str]] = field(default_factory=list)

    def conclude(self, source: str, claim: str, theirs: str, ours: str, holds: bool) -> None:
        self.conclusions.append(Conclusion(source, claim, theirs, ours, holds))

    def experiment(self, change: str, result: str) -> None:
        self.experiments.append((change, result))

    def show(self) -> None:
        heading("Conclusions", "Source", "Conclusion", "The paper", "Ballast", "Reproduced")
        for each in self.conclusions:
            row(each.source, each.claim, each.theirs, each.ours, "yes" if each.holds else "**no**")
        heading("Experiments", "Change", "Result")
        for experiment in self.experiments:
            row(*experiment)


def change(new: float, old: float) -> str:
    return f"{new / old - 1:+.0%}".replace("-", "−")
