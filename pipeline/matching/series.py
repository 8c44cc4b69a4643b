"""Series join by number, and where a volume's heading finds their record."""

from pipeline.matching import authorities
from pipeline.matching.fields import identifier_field
from pipeline.matching.rule import Rule

FIELDS = (*authorities.FIELDS, identifier_field("dnb"))

keys = authorities.keys

RULES = (*authorities.number_rules("series", FIELDS), Rule("series.heading", ("heading",), authorities.by_heading))
