"""Reads merged records with pymarc, as lines in the notation of `tests.pipeline.mill.marc`."""

import pymarc

import bibmill


def lines(record):
    def line(field):
        if field.is_control_field():
            return f"{field.tag} {field.data}"
        subfields = "".join(f"${code}{value}" for code, value in field.subfields)
        return f"{field.tag} {''.join(field.indicators).replace(' ', '#')} {subfields}"

    return [f"LDR {record.leader}", *map(line, record.fields)]


def exported(mill, **options):
    """By bbid."""
    bibmill.export(mill.settings, path := mill.folder / "merged.mrc", format="marc", **options)
    return {record["001"].data: lines(record) for record in pymarc.MARCReader(path.read_bytes())}


def merged(mill, reference, *tags):
    """The record of one entity, or its fields whose tags start so."""
    return [line for line in exported(mill)[mill.show(reference).bbid] if line.startswith(tags or "")]


def own_id(mill, reference, role, place=0):
    return "$0(bibmill)" + [link.target for link in mill.show(reference).relationships if link.type == role][place]
