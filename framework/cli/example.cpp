// wallflow example: lists share/wallflow/configs, or copies one of its recipes with its files.
#include <algorithm>
#include <map>

#include "base/files.hpp"
#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "pipeline/stage.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
namespace {

using Files = std::map<std::string, std::string>;  ///< their bytes, by name

Files shipped_files(const fs::path& folder) {
  Files files;
  std::error_code error;
  for (const fs::directory_entry& file : fs::directory_iterator(folder, error)) {
    files[file.path().filename()] = read_bytes(file.path()).value_or("");
  }
  if (error) {
    throw InputError("cannot read the examples in " + folder.string() + ": " + error.message());
  }
  return files;
}

/// Nothing is written if a file of the user's is in the way.
void copy_to(const fs::path& folder, const Files& files) {
  for (const auto& [name, bytes] : files) {
    if (exists(symlink_status(folder / name)) && read_bytes(folder / name) != bytes) {
      throw InputError((folder / name).string() +
                       " is there already, and differs; move it, or choose a folder with --out");
    }
  }
  for (const auto& [name, bytes] : files) {
    write_bytes(fs::absolute(folder / name), bytes);
  }
}

/// As one word of a shell's.
std::string shell_word(const std::string& text) {
  const bool plain = std::ranges::all_of(text, [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '.' || c == '/';
  });
  return plain ? text : "'" + internal::replace_all(text, "'", "'\\''") + "'";
}

}  // namespace

int example_command(const Arguments& arguments) {
  const fs::path source = installation() / "share" / "wallflow" / "configs";
  Files files = shipped_files(source);
  std::vector<std::string> names;
  for (const auto& [file, bytes] : files) {
    names.push_back(file.ends_with(".toml") ? file.substr(0, file.size() - 5) : file);
  }
  // Each recipe's head says how it is run.
  const auto command_of = [&](const std::string& file) {
    const std::string& text = files.at(file);
    const std::size_t start = text.find("# wallflow ");
    return start == std::string::npos
               ? "run"
               : text.substr(start + 11, text.find(' ', start + 11) - start - 11);
  };

  if (arguments.plugin.empty()) {
    TextTable table{.header = {"name", "command", "title"},
                    .note =
                        "`wallflow example NAME` copies one here, and `wallflow example "
                        "scan.slurm` a job script.",
                    .first_number = 3};
    for (const std::string& name : names) {
      if (files.contains(name + ".toml")) {
        const Recipe recipe = read_recipe(source / (name + ".toml"));
        const Node* title = recipe.root.find("title");
        table.rows.push_back(
            {name, command_of(name + ".toml"), title != nullptr ? title->text : ""});
      }
    }
    print(to_text({table}));
    return 0;
  }

  const std::string& name = arguments.plugin;
  const std::string file = files.contains(name) ? name : name + ".toml";
  if (!files.contains(file)) {
    throw InputError("there is no example " + internal::in_quotes(name) + suggestion(name, names));
  }
  const std::string text = files.at(file);
  std::erase_if(files, [&](const auto& other) {
    return other.first != file && text.find('"' + other.first + '"') == std::string::npos;
  });
  const fs::path folder = arguments.out;
  copy_to(folder, files);
  for (const auto& [written, bytes] : files) {
    print("Wrote " + printable((folder / written).string()) + "\n");
  }
  if (file.ends_with(".toml")) {
    print("Now: wallflow " + command_of(file) + " " + printable(shell_word(folder / file)) + "\n");
  }
  return 0;
}

}  // namespace wallflow::framework
