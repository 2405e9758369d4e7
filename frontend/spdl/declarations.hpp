// Where a file declares each of its names, for the hint about a name that is used out of its scope.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/diagnostic_log.hpp"
#include "frontend/spdl/tree.hpp"

namespace sate::spdl {

class Declarations {
 public:
  Declarations(const Node& file, const DiagnosticLog& log);

  // What to do about the name, which is not in force at `use`. Empty if the file declares it nowhere.
  std::string hint_on_other_scope(std::string_view name, std::string_view use) const;

 private:
  struct Declaration {
    const Node* statement = nullptr;
    const Node* block = nullptr;     // the role, the protocol or the file that has the statement
    const Node* protocol = nullptr;  // around it, or else the file
  };

  void collect(const Node& block, const Node& protocol);

  const DiagnosticLog& log_;
  std::map<std::string_view, std::vector<Declaration>> by_name_;
};

}  // namespace sate::spdl
