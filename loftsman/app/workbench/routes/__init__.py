"""What the page asks of the server. These routes serve that page alone, and are no public interface."""
