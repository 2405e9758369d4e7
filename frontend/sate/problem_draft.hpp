// What the parts of the SATE reader share: the problem so far, its errors, and the term of each node.
#pragma once

#include <string>
#include <vector>

#include "frontend/sate/tree.hpp"
#include "frontend/source.hpp"
#include "frontend/wording.hpp"
#include "sate/budget.hpp"
#include "sate/logic/sorts.hpp"
#include "sate/problem.hpp"

namespace sate::spec {

class ProblemDraft {
 public:
  // Parses the text. Throws InputError at the first syntax error.
  ProblemDraft(const Source& text, const Budget& limits);

  std::vector<const Node*> assertions(Part part) const;
  Place place(const Node& node) const { return source.place(node.mark()); }
  // Collects the error, and throws once there are enough. Unlike a DiagnosticLog this stops at the first
  // errors that it meets, and keeps several at one place, since each may be about another use of a term.
  void error(const Node& node, const Complaint& complaint, Hint hint = {});
  void throw_errors();

  // A name that starts with a capital or '_' is a variable unless it is a declared constant.
  TermId term(const Node& node);
  // In negation normal form. `literals` gets the node of each fluent and comparison, with its formula.
  struct Literal {
    const Node* left = nullptr;
    const Node* right = nullptr;
    Formula::Kind kind = Formula::Kind::present;
  };
  Formula formula(const Node& wrapped, std::vector<Literal>& literals, bool positive = true);

  const Source& source;
  const Budget& budget;
  const syntax::Tree<Part> tree;
  Problem problem;
  IdSet<Symbol> constants;  // those without arguments

 private:
  Formula relation(const Node& parts, bool positive, std::vector<Literal>& literals);

  std::vector<Diagnostic> errors_;
};

// `node` without the conjunctions, disjunctions and relations that have only one part.
const Node& bare(const Node& node);

// Reports, at the innermost place, why a term cannot have a sort. SATMC left out declarations that its own
// encodings did not need, so in its files a missing one is supplied, with a warning.
class SortChecker {
 public:
  SortChecker(ProblemDraft& draft, bool supplies_declarations);

  Sorts& sorts() { return sorts_; }
  void check(const Node& node, Symbol sort, const VariableSorts& variables);
  // For a term that may be of any sort.
  void check_declared(const Node& node);

 private:
  struct Fault {
    const Node* node = nullptr;
    Symbol expected{};
  };

  Fault locate(const Node& node, Symbol sort, const VariableSorts& variables);
  bool supply(const Fault& fault);
  void report(const Fault& fault, const VariableSorts& variables);
  void report_undeclared(const Node& node);

  ProblemDraft& draft_;
  Terms& terms_ = draft_.problem.terms;
  Sorts sorts_{terms_, draft_.problem.signature, draft_.budget};
  bool supplies_declarations_;
};

}  // namespace sate::spec
