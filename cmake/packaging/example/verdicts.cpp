// Prints whether each goal of a protocol is broken: a small user of the installed library.
#include <fstream>
#include <iostream>
#include <sate/sate.hpp>
#include <sstream>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::ostringstream content;
  content << std::ifstream(argv[1], std::ios::binary).rdbuf();
  try {
    const sate::Result result = sate::check_source(argv[1], content.str(), {}, {.seconds = 60});
    for (const sate::GoalResult& goal : result.goals)
      std::cout << goal.name << (goal.verdict == sate::Verdict::attack ? ": broken\n" : ": not broken\n");
    return result.verdict == sate::Verdict::no_attack ? 0 : 1;
  } catch (const sate::InputError& error) {
    std::cerr << "line " << error.errors().front().place.line << ": " << error.what() << '\n';
    return 2;
  }
}
