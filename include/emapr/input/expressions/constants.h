#pragma once

#include <emapr/input/program_data.h>
#include <emapr/input/syntax/statements.h>

#include <set>
#include <string>
#include <vector>

namespace emapr {

/// One "name = formula" of the key `constants`, not yet evaluated.
struct ConstantDefinition {
  std::string name;
  std::string formula;
  Origin origin;
};

/// Those of the case file. The command line replaces the ones that it names, and keeps the others.
std::vector<ConstantDefinition> constant_definitions(const Statements& statements);

/// A definition may use any other, whatever their order.
Constants evaluate_constants(const std::vector<ConstantDefinition>& definitions);

/// From the text of the key `functions`. Each may use the constants, and the functions before it. The result includes
/// the definitions that are `known` already.
Definitions read_functions(const std::string& text, const Constants& constants, const Origin& origin,
                           Definitions known = {});

/// Takes those that have a history out of the constants, and those that follow from them. Returns them as functions of
/// t.
Definitions take_changing(const std::vector<ConstantDefinition>& definitions, const ConstantHistories& histories,
                          Constants& constants);

/// The keys whose values depend on a constant, by themselves or through other constants and functions.
std::set<std::string> keys_using(const std::string& constant, const Statements& statements);

/// Refuses a name that is none of them.
void require_constant(const std::string& name, const Constants& constants, const Origin& origin);

/// "Um = 0.3, nu = Um/20"
std::string to_string(const std::vector<ConstantDefinition>& definitions);

} // namespace emapr
