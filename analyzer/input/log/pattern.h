/* The notation in which prefixes and framing lines are described. A pattern matches the start of a
 * text. A blank stands for one or more blanks, other characters for themselves, and:
 *
 *   %t  a time, with or without a date      %e  seconds since 1970  %T  a time and blanks, if any
 *   %s  the source     %S  its port         %d  the destination     %D  its port
 *   %p  a transport    %b  a byte count     %q  a position in a stream or datagram
 *   %w  a word         %n  a number         %c  a capital letter    %-  dashes  %.  any dots
 *   %k  a word, %N  a number, %h  a host name and %K  a tag with blanks, that name the writer
 *   %*  any words      %_  any blanks       %$  the end             %(a|b)  one of these
 */
#pragma once

#include "input/log/stamp.h"

typedef struct {
    Slice rest; /* what follows the match */
    Stamp stamp;
    Slice source, destination, source_port, destination_port;
    Slice count, position;
    Transport transport;
    uint64_t writer; /* a hash; 0 if the pattern names none */
} Match;

bool line_matches(const char *pattern, Slice text, Match *match);
/* Folds a text into a hash that is never 0. */
uint64_t hash_with(uint64_t hash, Slice text);
