"""What each machine does and which way it goes, as sheets and pictures show it."""
