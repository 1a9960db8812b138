#pragma once

#include "commands.hpp"
#include "outputs.hpp"

namespace circuitlp::app {

/// `circuits` with --diameter, --imbalance or both. `json` may be null.
Exit measure(const CircuitsArguments& arguments, const ModelFile& file, Outputs& outputs,
             OutputFile* json);

}  // namespace circuitlp::app
