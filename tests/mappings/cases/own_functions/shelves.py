def drop_stamp(record):
    record["245"]["a"] = record["245"]["a"].removesuffix(" [LOCAL COPY]")


def split(value):
    yield from value.split(";")


def copies(record):
    return len(record.get_fields("852"))
