"""Writes mail.csv, staff.csv and topics.csv, the made-up tables of docs/tutorial.md."""

import csv
import itertools
import random
from collections import Counter
from dataclasses import dataclass

TEAM_SIZES = {
    "research": (34, 22, 16),
    "sales": (30, 25, 14),
    "support": (28, 20, 18),
    "finance": (24, 17, 12),
}
# The chance that two employees write to each other.
IN_TEAM, IN_DEPARTMENT, ELSEWHERE = 0.45, 0.04, 0.003
# The first member of each team spends this share of the time with a team of another department.
LENT_SHARE = 0.5


@dataclass
class Employee:
    name: str
    teams: dict[tuple[str, int], float]


def make_staff(draw: random.Random) -> list[Employee]:
    teams = [(name, team) for name, sizes in TEAM_SIZES.items() for team in range(len(sizes))]
    shares: list[dict[tuple[str, int], float]] = []
    for place, (department, team) in enumerate(teams):
        other = teams[(place + 4) % len(teams)]
        shares.append({(department, team): 1 - LENT_SHARE, other: LENT_SHARE})
        shares += [{(department, team): 1.0}] * (TEAM_SIZES[department][team] - 1)
    shares.sort(key=lambda _: draw.random())
    return [Employee(f"e{number:03}", own) for number, own in enumerate(shares, 1)]


def chance_of_mail(first: Employee, second: Employee) -> float:
    chance = 0.0
    for (one, share), (other, other_share) in itertools.product(
        first.teams.items(), second.teams.items()
    ):
        rate = IN_TEAM if one == other else IN_DEPARTMENT if one[0] == other[0] else ELSEWHERE
        chance += share * other_share * rate
    return chance


def write_topics(staff: list[Employee], draw: random.Random) -> None:
    """Each department has 15 words of its own, which make up half of what its members write."""
    with open("topics.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["node", "feature", "value"])
        for employee in staff:
            first = 15 * list(TEAM_SIZES).index(next(iter(employee.teams))[0])
            own = [first + int(15 * draw.random()) for _ in range(12)]
            words = Counter(own + [int(60 * draw.random()) for _ in range(12)])
            table.writerows([employee.name, f"word{word}", words[word]] for word in sorted(words))


def main() -> None:
    draw = random.Random(1)
    staff = make_staff(draw)
    with open("staff.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["employee", "department", "teams"])
        for employee in staff:
            table.writerow([employee.name, next(iter(employee.teams))[0], len(employee.teams)])
    with open("mail.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["month", "sender", "recipient", "messages"])
        for first, second in itertools.combinations(staff, 2):
            if draw.random() >= chance_of_mail(first, second):
                continue
            for month in range(1, 2 + int(3 * draw.random())):
                ends = (first, second) if draw.random() < 0.5 else (second, first)
                messages = 1 + int(9 * draw.random() ** 2)
                table.writerow([f"2026-{month:02}", ends[0].name, ends[1].name, messages])
    write_topics(staff, draw)


if __name__ == "__main__":
    main()
