"""From a table's dates and clock readings to times in UTC."""
