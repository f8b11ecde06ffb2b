/* The rows about the structure of SDP. */
#pragma once

#include "judge/eval/evaluator.h"

void check_sdp(const Place *place, const Row *row);
void check_sdp_syntax(const Place *place, const Row *row);
void check_media(const Place *place, const Row *row);
void check_codec(const Place *place, const Row *row);
void check_codec_order(const Place *place, const Row *row);
