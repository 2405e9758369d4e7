// Evidence for a negative answer that an outside tool can check: the formula and a DRAT refutation.
//
// The user names only the folder, and the goals name the files. So nothing is replaced or removed but an
// earlier certificate: a file that happens to have such a name, as the model itself may, is an InputError.
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>

#include "engine/solver/solver.hpp"
#include "host/scratch_file.hpp"
#include "host/system.hpp"
#include "sate/diagnostic.hpp"
#include "sate/format.hpp"

namespace sate {
namespace {

// A long name is cut, and stays its own by a hash of the whole (FNV-1a).
std::string file_stem(std::string_view name) {
  constexpr std::size_t longest = 200;
  std::string stem;
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                       c == '_' || (!stem.empty() && (c == '-' || c == '.'));
    const auto byte = static_cast<unsigned char>(c);
    stem += plain ? std::string(1, c) : formatted("%{:02X}", byte);
    hash = (hash ^ byte) * 0x100000001b3;
  }
  if (stem.size() > longest) return formatted("{}-{:016x}", stem.substr(0, longest), hash);
  return stem.empty() ? "goal" : stem;
}

// Whether the file starts as the formula or the proof of a certificate does. No model does.
bool is_certificate_file(const std::filesystem::path& path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return false;
  std::string start(std::size_t{1} << 12U, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(start.data(), static_cast<std::streamsize>(start.size()));
  start.resize(static_cast<std::size_t>(file.gcount()));
  if (path.extension() == ".cnf") return start.starts_with("p cnf ");
  return !start.empty() && start.find_first_not_of("0123456789-d \n") == std::string::npos;
}

// The paths of the proof and the formula. Refuses if another kind of file has one of them.
std::array<std::string, 2> certificate_paths(const std::string& folder, std::string_view name) {
  const std::string stem = formatted("{}/{}", folder, file_stem(name));
  std::array<std::string, 2> paths{stem + ".drat", stem + ".cnf"};
  for (const std::string& path : paths)
    if (std::error_code error; std::filesystem::exists(path, error) && !is_certificate_file(path))
      throw InputError({}, formatted("cannot replace {}: it is not a certificate", path),
                       "name another folder for the certificates, or move this file");
  return paths;
}

// Returns early if the proof cannot be written, which closing the file then reports.
void write_proof(std::FILE* file, const Cnf& cnf, std::span<const Lit> units, const Budget& budget) {
  const std::unique_ptr<Solver> solver = make_proving_cadical(file, budget);
  for (std::size_t clause = 0; clause < cnf.size(); ++clause) {
    budget.poll();
    solver->add_clause(cnf[clause]);
  }
  for (const Lit& unit : units) solver->add_clause({&unit, 1});
  if (solver->solve({}, Solver::no_limit) == Answer::satisfiable)
    throw InternalError("the formula to be certified is satisfiable");
}

}  // namespace

void SystemHost::write_certificate(const std::string& folder, std::string_view name, const Cnf& cnf,
                                   std::span<const Lit> units, const Budget& budget) const {
  if (std::error_code error; !std::filesystem::create_directories(folder, error) && error)
    throw InputError({}, formatted("cannot make the folder {}: {}", folder, error.message()));
  ScratchFile formula(folder, ".cnf");
  formula.write_formula(cnf, units);
  ScratchFile proof(folder, ".drat");
  write_proof(proof.stream(), cnf, units, budget);
  // CaDiCaL leaves out the empty clause when the formula has it already.
  std::fputs("0\n", proof.stream());
  proof.close();
  remove_certificate(folder, name);
  formula.keep_as(file_stem(name) + ".cnf");
  proof.keep_as(file_stem(name) + ".drat");
}

void SystemHost::remove_certificate(const std::string& folder, std::string_view name) const {
  if (folder.empty()) return;
  for (const std::string& path : certificate_paths(folder, name)) {
    if (unlink(path.c_str()) != 0 && errno != ENOENT && errno != ENOTDIR)
      throw InputError({}, formatted("cannot remove the old certificate {}: {}", path,
                                     std::generic_category().message(errno)));
  }
}

}  // namespace sate
