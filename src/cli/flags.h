#pragma once

#include <CLI/CLI.hpp>
#include <functional>
#include <string>

#include "cli/commands.h"

namespace berm::cli {

// Declares the options of one command. Numbers are read here, not by CLI11, for plainer messages and for 1e6.
class Flags {
 public:
  Flags(CLI::App& program, const std::string& name, const std::string& description);

  CLI::App& command() { return command_; }

  CLI::Option* Add(const std::string& name, const std::string& value, const std::string& help,
                   const std::function<void(const std::string&)>& take);
  CLI::Option* Text(const std::string& name, const std::string& value, const std::string& help, std::string& target);
  CLI::Option* Number(const std::string& name, const std::string& help, const std::function<void(double)>& take);
  CLI::Option* Whole(const std::string& name, const std::string& help, const std::function<void(int64_t)>& take);
  CLI::Option* Numbers(const std::string& name, const std::string& help, Vector& target);
  void Switch(const std::string& name, const std::string& help, bool& target);

  // Groups that several commands share.
  void Settings(std::vector<NamedValue>& set);
  void Methods(Options& options);
  void Target(Options& options);
  void Targets(Vector& betas, Vector& pfs);
  void Sampling(std::optional<int64_t>& samples, uint64_t& seed, int& threads);
  void Threads(int& threads);
  void Table(std::optional<TableSource>& table);
  void Files(FileOptions& files);
  void Output(Invocation& invocation);

 private:
  CLI::App& command_;
};

// Throws InputError, naming the option.
double NumberOf(const std::string& option, std::string_view text);

}  // namespace berm::cli
