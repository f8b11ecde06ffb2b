/* Procedures and test cases: all but their steps. */
#pragma once

#include "rules/compiler.h"

const Procedure *compile_procedure(Compiler *compiler, Definition *definition);
