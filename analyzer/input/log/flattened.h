/* Messages whose line ends became blanks, as a web page or a chat shows them. */
#pragma once

#include "base/buffer.h"

/* The text with a line feed before each line of its messages, in `scratch`; absent if it holds no
 * such message. */
Slice unflatten(Slice text, Buffer *scratch);
