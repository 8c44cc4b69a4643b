"""An entity under review, with every recorded decision applied."""
