"""Building up a portrait, merging portraits into a team's, and saying what one holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from loftsman.errors import InputError
from loftsman.knowledge.phrases import counted, listing
from loftsman.knowledge.portrait import Experience, Portrait, disagreements, read_experience, update_portrait
from loftsman.knowledge.preferences import Preferences

_KINDS = {"rules": "rule base", "networks": "learned grader", "analogy": "feature", "members": "member"}


@dataclass(frozen=True)
class Profile:
    """In sentences: what a portrait holds, and where the members of a team disagree."""

    contents: list[str]
    disagreements: list[str]


def portrait(
    file: str | Path,
    *,
    add: Sequence[str | Path] = (),
    merge: Sequence[str | Path] = (),
    overwrite: bool = False,
) -> Profile:
    """Describe a portrait, which is made or changed first if there is something to `add` or `merge`.

    `add` takes rule bases, learned graders and portraits in as its own. `merge` makes portraits its members.
    `overwrite` lets a part replace another of the same name.
    """
    add, merge = ([given] if isinstance(given, str | Path) else given for given in (add, merge))
    path, parts, members = (
        Path(file),
        [read_experience(source).portrait for source in add],
        dict[str, Portrait](),
    )
    for source in merge:
        if path.exists() and Path(source).exists() and path.samefile(source):
            raise InputError(f"{file} cannot be a member of itself. Name a new file for the team.")
        member = read_experience(source).portrait
        if member in members.values():
            raise InputError(f"{source} is the same as another member, who would count twice. Leave it out.")
        # Every new study calls its portrait the same, and the folder then tells them apart.
        place = Path(source).resolve()
        name = member.name or (place.parent.name if place.stem == "portrait" else place.stem)
        if name in members:
            raise InputError(f"Two members are called '{name}'. Give {source} a name = \"...\" of its own.")
        members[name] = member
    if parts or members:
        experience = added_to(path, Portrait(members=members), overwrite, *parts)
    else:
        experience = read_experience(path)
    return Profile(list(_contents(experience)), disagreements(experience))


def check_addable(file: str | Path | None) -> None:
    """A damaged portrait is refused before the work that would go into it."""
    if file is not None and Path(file).exists():
        read_experience(file)


def added_to(path: Path, part: Portrait, overwrite: bool, *more: Portrait) -> Experience:
    def change(whole: Portrait) -> Portrait:
        for each in (part, *more):
            whole = _joined(whole, each, path, overwrite)
        return whole

    return update_portrait(path, change)


def _joined(whole: Portrait, part: Portrait, path: Path, overwrite: bool) -> Portrait:
    def refuse(what: str) -> None:
        if not overwrite:
            raise InputError(f"{path} has another {what} already. --overwrite replaces it.")

    for name in whole.members.keys() & part.members.keys():
        kept = part.members[name].preferences.answers
        if any(answer not in kept for answer in whole.members[name].preferences.answers):
            raise InputError(
                f"{path} has a member '{name}' with answers that the new one lacks. "
                'Give the new one a name = "..." of its own, or start a new team.'
            )
    changes: dict[str, Any] = {}
    for key, kind in _KINDS.items():
        old, new = getattr(whole, key), getattr(part, key)
        for name in new:
            if old.get(name, new[name]) != new[name]:
                refuse(f"{kind} '{name}'")
        changes[key] = old | new
    if part.placement and whole.placement not in (None, part.placement):
        refuse("placement")
    changes["placement"] = part.placement or whole.placement
    own, given = whole.preferences, part.preferences
    if given != Preferences():
        for key in ("weights", "aspirations"):
            for name, value in getattr(given, key).items():
                if getattr(own, key).get(name, value) != value:
                    refuse(f"value for '{name}' in its {key}")
        changes["preferences"] = own.merged([given]).model_copy(
            update={
                "weights": own.weights | given.weights,
                "aspirations": own.aspirations | given.aspirations,
                "importance": (*own.importance, *(j for j in given.importance if j not in own.importance)),
                "answers": (*own.answers, *(answer for answer in given.answers if answer not in own.answers)),
            }
        )
    return whole.model_copy(update=changes)


def _contents(experience: Experience) -> Iterator[str]:
    held = experience.portrait
    if held.about:
        yield held.about
    for name, rules in experience.rule_bases.items():
        yield f"Rule base '{name}': {counted(len(rules.rules), 'rule')} for {listing(rules.outputs)}."
    for network in held.networks.values():
        yield " ".join(network.summary()[:2])
    if held.analogy:
        yield f"Analogy: {listing(f'{name} {feature.weight:g}' for name, feature in held.analogy.items())}."
    if held.placement:
        yield f"Placement: {' '.join(held.placement.summary()[:2])}"
    if (said := held.preferences) != Preferences():
        counts = {"answer": said.answers, "weight": said.weights, "aspiration": said.aspirations}
        parts = [
            counted(len(items), noun)
            for noun, items in (counts | {"judgement": said.importance}).items()
            if items
        ]
        yield f"Preferences: {listing(parts) or 'none yet'}."
    for name, member in experience.members.items():
        yield from (f"{name}: {line}" for line in list(_contents(member)) or ["nothing yet."])
