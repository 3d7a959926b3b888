"""From other people's layouts to our sheets. Nothing here knows Qt."""
