// wallflow plugins: the list, one plugin's description, and the manual's reference page. All come
// from the plugins' own declarations.
#include <algorithm>

#include "base/guard.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "recipe/values.hpp"

namespace wallflow::framework {
namespace {

struct ParameterRow {
  std::string key, type, fallback, unit, help;
};

std::vector<ParameterRow> parameters_of(const PluginEntry& entry) {
  const std::unique_ptr<Plugin> plugin = guarded(entry.file, entry.create);
  std::vector<ParameterRow> rows;
  for (const internal::Declaration* declared : internal::declarations(*plugin)) {
    std::vector<std::string> choices;
    for (const std::string& choice : declared->choices) {
      choices.push_back('"' + choice + '"');
    }
    const std::string range = describe(declared->range);
    rows.push_back({.key = (declared->coupling ? "couplings." : "") + declared->name,
                    .type = choices.empty() ? describe_type(declared->value) +
                                                  (range.empty() ? "" : ", " + range)
                                            : join(choices, " or "),
                    .fallback = declared->has_value  ? toml_value(to_node(declared->value))
                                : declared->optional ? "none"
                                                     : "required",
                    .unit = declared->unit,
                    .help = declared->help});
  }
  return rows;
}

std::string cited(const Reference& paper) {
  return paper.authors + ": " + paper.title + " (" + std::to_string(paper.year) + ")" +
         (paper.arxiv.empty() ? "" : ", arXiv:" + paper.arxiv);
}

std::string listing(const Registry& registry) {
  std::size_t width = 0;
  for (const PluginEntry& entry : registry.entries()) {
    width = std::max(width, entry.about.name.size());
  }
  std::string text;
  for (const Kind& kind : registry.kinds()) {
    text += (text.empty() ? "" : "\n") + name_of(kind) + " plugins, for " +
            std::string(kind.table) + "\n";
    for (const PluginEntry& entry : registry.entries()) {
      if (entry.kind == kind) {
        const About& about = entry.about;
        text += "  " + about.name + std::string(width + 2 - about.name.size(), ' ') +
                about.summary + "\n";
      }
    }
  }
  return text;
}

std::string description(const PluginEntry& entry) {
  const About& about = entry.about;
  std::string text = about.name + ": " + name_of(entry.kind) + " plugin, for " +
                     std::string(entry.kind.table) + "\n  " + about.summary + "\n";
  text += about.formula.empty() ? "" : "  " + about.formula + "\n";
  for (const ParameterRow& row : parameters_of(entry)) {
    text += "\n  " + row.key + (row.unit.empty() ? "" : " [" + row.unit + "]") + ": " + row.help +
            "\n      " + row.type + (row.fallback == "required" ? "; " : "; default: ") +
            row.fallback + "\n";
  }
  text += "\n";
  for (const Reference& paper : about.references) {
    text += "  " + cited(paper) + "\n";
  }
  return text + "  file: " + entry.file + "\n";
}

std::string markdown(const PluginEntry& entry) {
  const About& about = entry.about;
  std::string text = "\n### `" + about.name + "`\n\n" + markdown_text(about.summary) + ".\n";
  text += about.formula.empty() ? "" : "\n```text\n" + about.formula + "\n```\n";
  const std::vector<ParameterRow> rows = parameters_of(entry);
  text +=
      rows.empty() ? "" : "\n| key | takes | default | unit | meaning |\n|---|---|---|---|---|\n";
  for (const ParameterRow& row : rows) {
    text += "| `" + row.key + "` | " + row.type + " | " + markdown_text(row.fallback) + " | " +
            row.unit + " | " + markdown_text(row.help) + " |\n";
  }
  std::vector<std::string> links;
  links.reserve(about.references.size());
  for (const Reference& paper : about.references) {
    links.push_back(paper.arxiv.empty()
                        ? cited(paper)
                        : "[arXiv:" + paper.arxiv + "](https://arxiv.org/abs/" + paper.arxiv + ")");
  }
  return text + (links.empty() ? "" : "\nSource: " + join(links, ", ") + ".\n");
}

std::string reference_page(const Registry& registry) {
  std::string text =
      "# Plugin reference\n\n"
      "`wallflow plugins --markdown` writes this page from the plugins' declarations. "
      "[Recipes](recipes.md) has\nthe keys that every table of a kind takes.\n";
  for (const Kind& kind : registry.kinds()) {
    text += "\n## `" + std::string(kind.table) + "`: " + name_of(kind) + " plugins\n";
    for (const PluginEntry& entry : registry.entries()) {
      text += entry.kind == kind ? markdown(entry) : "";
    }
  }
  return text;
}

}  // namespace

int plugins_command(const Arguments& arguments) {
  const Registry registry;
  if (arguments.plugin.empty()) {
    print(arguments.markdown ? reference_page(registry) : listing(registry));
    return 0;
  }
  std::vector<std::string> found;
  std::vector<std::string> names;
  for (const PluginEntry& entry : registry.entries()) {
    names.push_back(entry.about.name);
    if (entry.about.name == arguments.plugin) {
      found.push_back(arguments.markdown ? markdown(entry) : description(entry));
    }
  }
  if (found.empty()) {
    throw InputError("there is no plugin '" + printable(arguments.plugin) + "'" +
                     suggestion(arguments.plugin, names));
  }
  print(join(found, "\n"));
  return 0;
}

}  // namespace wallflow::framework
