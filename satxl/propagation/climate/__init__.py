"""The climate and the air of a site, from ITU's maps, zones and reference atmospheres."""
