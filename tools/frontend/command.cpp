#include "frontend/command.hpp"

#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <new>
#include <ostream>
#include <utility>

#include "frontend/thread_failure.hpp"
#include "pottsbp/error.hpp"
#include "pottsbp/version.hpp"

namespace pottsbp::cli {
namespace {

constexpr int exit_bad_input = 1;
constexpr int exit_bad_usage = 2;
constexpr int exit_interrupted = 130;

std::string full_name(const CLI::App& app) {
  const CLI::App* parent = app.get_parent();
  return parent != nullptr ? full_name(*parent) + ' ' + app.get_name() : app.get_name();
}

ArgumentUsage describe(const CLI::Option& option) {
  ArgumentUsage argument{{}, "", option.get_group(), option.get_description()};
  for (const std::string& name : option.get_snames()) argument.flags.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) argument.flags.push_back("--" + name);
  if (option.get_items_expected_max() > 0) argument.value = option.get_type_name();
  return argument;
}

Usage describe(const CLI::App& app) {
  Usage usage{full_name(app), full_name(app), app.get_description(), app.get_footer(), {}, {}};
  for (const CLI::App* subcommand : app.get_subcommands({})) {
    usage.subcommands.push_back(describe(*subcommand));
  }
  if (!usage.subcommands.empty()) usage.synopsis += " COMMAND";
  for (const std::string& heading : app.get_groups()) {
    for (const CLI::Option* option : app.get_options()) {
      if (option->get_group() != heading) continue;
      usage.arguments.push_back(describe(*option));
      if (option->get_required()) usage.synopsis += ' ' + option->get_type_name();
    }
  }
  std::stable_partition(usage.arguments.begin(), usage.arguments.end(),
                        [](const ArgumentUsage& one) { return one.heading == "Arguments"; });
  usage.synopsis += " [OPTIONS]";
  return usage;
}

const CLI::App& innermost(const CLI::App& app) {
  const auto named = app.get_subcommands();
  return named.empty() ? app : innermost(*named.front());
}

}  // namespace

Command Command::subcommand(const std::string& name, const std::string& description) {
  app_->require_subcommand(0, 1);
  return {*app_->add_subcommand(name, description), *chosen_};
}

void Command::examples(const std::string& lines) { app_->footer(lines); }

void Command::action(std::function<void()> work) {
  app_->callback([chosen = chosen_, work = std::move(work)] { *chosen = work; });
}

void Command::value(const std::string& names, const std::string& value_name, Parser parse,
                    const std::string& help, const std::string& shown_default) {
  const auto take = [parse = std::move(parse),
                     name = names.substr(names.rfind(',') + 1)](const CLI::results_t& words) {
    try {
      for (const std::string& word : words) parse(word);
    } catch (const OptionError& error) {
      throw OptionError(name + ": " + error.what());
    }
    return true;
  };
  const std::string note = shown_default.empty() ? "" : " (default: " + shown_default + ")";
  const bool positional = !names.starts_with('-');
  app_->add_option(names, CLI::callback_t(take), help + note)
      ->type_name(value_name)
      ->group(positional ? "Arguments" : heading_)
      ->required(positional);
}

void Command::text(const std::string& names, const std::string& value_name, std::string& target,
                   const std::string& help) {
  const auto store = [&target](const std::string& word) {
    if (word.empty()) throw OptionError("the value is empty");
    target = word;
  };
  value(names, value_name, store, help);
}

void Command::flag(const std::string& names, std::function<void()> set, const std::string& help) {
  app_->add_flag_callback(names, std::move(set), help)->group(heading_);
}

void Command::flag(const std::string& names, bool& target, const std::string& help) {
  const auto set = [&target] { target = true; };
  flag(names, set, help);
}

void Command::choice(const std::string& names, const std::vector<std::string>& words,
                     std::function<void(std::size_t)> choose, const std::string& help,
                     const std::string& shown_default) {
  const auto parse = [words, choose = std::move(choose)](const std::string& word) {
    choose(parse_word(word, words));
  };
  constexpr std::size_t longest_listing = 64;  // Beside the flag, where it cannot be wrapped.
  const std::string listing = fmt::format("{}", fmt::join(words, "|"));
  if (listing.size() <= longest_listing) return value(names, listing, parse, help, shown_default);
  value(names, "NAME", parse, fmt::format("{}: {}", help, fmt::join(words, ", ")), shown_default);
}

void Command::exclusive(const std::string& one, const std::string& other) {
  app_->get_option(one)->excludes(app_->get_option(other));
}

void Command::repeatable(const std::string& name) { app_->get_option(name)->take_all(); }

bool Command::given(const std::string& name) const { return app_->count(name) > 0; }

Program::Program(const std::string& name, const std::string& description)
    : app_(std::make_unique<CLI::App>(description, name)) {
  app_->set_help_flag("-h,--help", "Show this help")->group("Options");
  app_->set_version_flag("--version", name + " " POTTSBP_VERSION)
      ->description("Show the version")
      ->group("Options");
}

Program::~Program() = default;

Command Program::root() { return {*app_, chosen_}; }

Usage Program::usage() const { return describe(*app_); }

int Program::run(int argc, const char* const* argv, std::ostream& out, std::ostream& err) {
  const auto fail = [&](const std::string& message, int code) {
    err << app_->get_name() << ": error: " << message << '\n';
    if (code == exit_bad_usage) err << "Try '" << full_name(innermost(*app_)) << " --help'.\n";
    return code;
  };
  const auto show = [&](const std::string& text) {
    out << text << std::flush;
    return out.bad() && out.rdbuf() != nullptr ? fail("cannot write the text", exit_bad_input) : 0;
  };
  try {
    app_->parse(argc, argv);
    if (!chosen_) {
      err << help_text(describe(innermost(*app_)));
      return exit_bad_usage;
    }
    chosen_();
    return 0;
  } catch (const CLI::CallForHelp&) {
    return show(help_text(describe(innermost(*app_))));
  } catch (const CLI::CallForVersion& version) {
    return show(std::string(version.what()) + '\n');
  } catch (const CLI::ParseError& error) {
    return fail(error.what(), exit_bad_usage);
  } catch (const OptionError& error) {
    return fail(error.what(), exit_bad_usage);
  } catch (const Cancelled&) {
    return exit_interrupted;
  } catch (const std::exception& error) {
    return fail(explain(error), exit_bad_input);
  }
}

}  // namespace pottsbp::cli
