/* The former name of thousands.h. */
#pragma once

#include "problems/thousands.h"

#define words_grouped thousands
