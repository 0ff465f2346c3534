"""Pictures of a schedule: solution → timelines → shapes → SVG, PNG or a page."""
