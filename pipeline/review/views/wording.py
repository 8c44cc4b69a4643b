"""Decisions and pending updates as lines for people to read."""

from collections.abc import Iterator

from pipeline.decisions.decision import Decision, Shown
from pipeline.review.actions.updates import Update
from pipeline.review.cases.fields import told


def decision_lines(decision: Decision) -> Iterator[str]:
    revision = f", revision {decision.revision}" if decision.revision else ""
    yield f"{decision.at}  {decision.by}: {decision.action} {decision.type} {decision.bbid} ({decision.name}){revision}"
    if decision.undone:
        yield "  taken back"
    if decision.detail:
        yield f"  {decision.detail}"
    if decision.note:
        yield f"  note: {decision.note}"
    for change in decision.changes:
        yield from _change_lines(change.field, change.old, change.new)


def update_line(update: Update) -> str:
    fields = ", ".join(each.field + (" (conflict)" if each.conflict else "") for each in update.differences)
    return f"{update.bbid}  {update.type}  {update.name}: {fields or 'deleted by its source'}"


def update_lines(update: Update) -> Iterator[str]:
    yield f"{update.type} {update.bbid} ({update.name})"
    if update.deleted:
        yield "  Its source has deleted it. Approving ends its acceptance, and declining keeps it as it is."
        if update.edited:
            yield f"  Approving also drops the edits of {', '.join(update.edited)}."
    for each in update.differences:
        if each.conflict:
            yield f"  {each.field}: conflict. Approve with --keep {each.field}=ours or --keep {each.field}=theirs."
            yield from (f"    {side:7}{told(getattr(each, side))}" for side in ("base", "ours", "theirs"))
        else:
            yield from _change_lines(each.field, each.ours, each.merged)


def _change_lines(field: str, old: Shown, new: Shown) -> Iterator[str]:
    before, after = (value if isinstance(value, tuple) else () for value in (old, new))
    if set(before) == set(after):
        yield f"  {field}: {told(old)} -> {told(new)}"
    else:
        yield f"  {field}:"
        yield from (f"    - {item}" for item in before if item not in after)
        yield from (f"    + {item}" for item in after if item not in before)
