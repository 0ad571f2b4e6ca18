#include "cli/commands.h"

#include <fmt/core.h>

#include <memory>

#include "berm/base/text.h"
#include "cli/flags.h"

namespace berm::cli {
namespace {

// Declares what every command on a case has. `work` runs on the case and the options once they are read.
template <class Work>
Options& OnCase(Flags& flags, Invocation& invocation, const Work& work) {
  const auto file = std::make_shared<std::string>();
  const auto options = std::make_shared<Options>();
  flags.Text("CASE", "", "The case file", *file)->required();
  flags.Settings(options->set);
  flags.Files(options->files);
  flags.Output(invocation);
  flags.command().callback([=, &invocation] {
    invocation.work = [=](Monitor* monitor) -> Result {
      options->monitor = monitor;
      return work(Case::FromFile(*file, options->files), *options);
    };
  });
  return *options;
}

void AddRows(Flags& flags, Options& options) {
  flags.Table(options);
  flags.Add("--sweep", "NAME=FROM:TO:COUNT", "Run for each value of a parameter or of target_beta; also NAME=A,B,C",
            [&](const std::string& text) { options.sweep = ParseSweep(text); });
}

void AddAnalysisFlags(Flags& flags, Options& options) {
  AddRows(flags, options);
  flags.Methods(options);
  flags.Target(options);
}

void DeclareRun(CLI::App& program, Invocation& invocation) {
  Flags flags(program, "run", "Safety factor, beta and failure probability of each limit state and of the system");
  AddAnalysisFlags(flags, OnCase(flags, invocation,
                                 [](const Case& source, const Options& options) { return Run(source, options); }));
}

// CLI11 only says that an argument was not expected.
std::string Unexpected(const CLI::App& program, const std::vector<std::string>& arguments) {
  const bool chosen = !program.get_subcommands().empty();
  const CLI::App& command = chosen ? *program.get_subcommands().front() : program;
  std::vector<std::string> names;
  if (!chosen) {
    for (const CLI::App* other : program.get_subcommands({})) names.push_back(other->get_name());
    return fmt::format("unknown command '{}'{}", Excerpt(arguments.front()), Suggestion(arguments.front(), names));
  }
  for (const CLI::Option* option : command.get_options()) names.push_back(option->get_name());
  const std::vector<std::string> extra = program.remaining(true);
  const std::string near = NearestName(Split(extra.front(), '=').front(), names);
  return fmt::format("`berm {0}` does not take '{1}'; {2}", command.get_name(), Excerpt(extra.front()),
                     near.empty() ? "see `berm " + command.get_name() + " --help`" : "did you mean '" + near + "'?");
}

}  // namespace

Invocation ParseArguments(const std::vector<std::string>& arguments) {
  Invocation invocation;
  CLI::App program("Berm: reliability-based design of port and geotechnical structures.", "berm");
  program.set_version_flag("--version", "berm " + Version());
  program.require_subcommand(0, 1);
  program.get_formatter()->column_width(34);
  program.footer("Exit status: 0 done; 1 a target or check is not met; 2 bad input; 3 no trustworthy answer.");
  DeclareRun(program, invocation);
  try {
    program.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    return {.text = program.help()};
  } catch (const CLI::CallForVersion& version) {
    return {.text = std::string(version.what()) + "\n"};
  } catch (const CLI::ParseError& error) {
    throw InputError(program.remaining_size(true) > 0
                         ? Unexpected(program, arguments)
                         : fmt::format("{}; see `berm {} --help`", error.what(), arguments.front()));
  }
  if (program.get_subcommands().empty()) invocation.text = program.help();
  return invocation;
}

}  // namespace berm::cli
