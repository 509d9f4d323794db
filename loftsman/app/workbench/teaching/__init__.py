"""Teaching a portrait from the browser."""
