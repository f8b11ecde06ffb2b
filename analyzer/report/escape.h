/* Untrusted bytes as text in each format. Control characters, invalid UTF-8 and the characters
 * that reorder or break a line all become visible, byte by byte, as \x1b. */
#pragma once

#include "base/buffer.h"

/* For XML and HTML, in content or a quoted attribute. Tab and LF stay. */
void escape_xml(Buffer *out, Slice text);
/* For one line of a terminal. A tab becomes a blank. */
void escape_terminal(Buffer *out, Slice text);
/* A JSON string with its quotes, or null for an absent slice. Controls take JSON's own escapes.
 * Returns false if the text is not UTF-8, so that the string only shows it. */
bool escape_json(Buffer *out, Slice text);
/* One cell, quoted where needed, which no spreadsheet takes for a formula. */
void escape_csv(Buffer *out, Slice text);
/* Inline text, also within a table cell. */
void escape_markdown(Buffer *out, Slice text);

/* The length of the valid UTF-8 character that starts `text`, or 0. */
size_t utf8_length(Slice text);
/* The number of characters in valid UTF-8, as a measure of its width. */
size_t utf8_count(Slice text);
/* At most `count` characters from the start. */
Slice utf8_take(Slice text, size_t count);
/* Appends the text, or its start and "...", in at most `width` characters, which is 3 or more. */
void add_shortened(Buffer *out, Slice text, size_t width);
