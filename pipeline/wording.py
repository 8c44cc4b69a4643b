"""Numbers in messages."""


def counted(count: int, one: str, many: str = "") -> str:
    """
    >>> counted(1, "record"), counted(1200, "entity", "entities")
    ('1 record', '1,200 entities')
    """
    return f"{count:,} {one if count == 1 else many or one + 's'}"
