"""The HTML and certification reports in headless Chromium, on local files."""
