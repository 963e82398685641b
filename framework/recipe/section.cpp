#include "recipe/section.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "wallflow/internal/text.hpp"

namespace wallflow::framework {
namespace fs = std::filesystem;
using Fault = RecipeError::Fault;

Section::Section(const Node* table, std::string path, std::string origin, fs::path folder,
                 KeySurvey* survey)
    : table_(table),
      path_(std::move(path)),
      origin_(std::move(origin)),
      folder_(std::move(folder)),
      survey_(survey) {
  if (table == nullptr) {
    return;
  }
  origin_ = table->origin;
  if (!table->is_table()) {
    throw RecipeError(origin_, path_ + ": expected a table, as in [" + path_ + "]", Fault::key);
  }
}

Section Section::child(const std::string& key) {
  return {take(key), path_of(key), origin_, folder_, survey_};
}

void Section::fill(internal::Declaration& declaration) {
  if (const Node* node = take(declaration.name)) {
    read_value(*node, path_of(declaration.name), folder_, declaration);
    declaration.has_value = true;
  }
  if (survey_ != nullptr) {
    (*survey_)[path_of(declaration.name)] = {
        declaration.unit, std::holds_alternative<double>(declaration.value) ||
                              std::holds_alternative<std::vector<double>>(declaration.value)};
  }
  if (declaration.has_value) {
    record(declaration.name, to_node(declaration.value));
  } else if (!declaration.optional) {
    missing_.push_back(declaration.name);
  }
}

const Node* Section::take(const std::string& key) {
  if (!asked(key)) {
    known_.push_back(key);
  }
  if (survey_ != nullptr) {
    survey_->try_emplace(path_of(key));
  }
  return table_ != nullptr ? table_->find(key) : nullptr;
}

bool Section::asked(const std::string& key) const {
  return std::find(known_.begin(), known_.end(), key) != known_.end();
}

void Section::record(const std::string& key, Node resolved) {
  resolved_.set(key, std::move(resolved));
}

Node Section::finish() {
  for (std::size_t i = 0; table_ != nullptr && i < table_->children.size(); ++i) {
    const Node& child = table_->children[i];
    if (!child.inherited && !asked(child.key)) {
      throw error(child.key, "unknown key" + suggestion(child.key, known_), Fault::key);
    }
  }
  if (!missing_.empty() && survey_ == nullptr) {
    throw error(missing_.front(), "this key is required");
  }
  return resolved_;
}

RecipeError Section::error(const std::string& key, const std::string& cause, Fault fault) const {
  const Node* node = table_ != nullptr ? table_->find(key) : nullptr;
  if (const std::size_t dot = key.find('.');
      node == nullptr && table_ != nullptr && dot < key.size()) {
    const std::string outer = key.substr(0, dot);
    if (const Node* inner = table_->find(outer); inner != nullptr && inner->is_table()) {
      return Section(inner, path_of(outer), origin_, folder_)
          .error(key.substr(dot + 1), cause, fault);
    }
  }
  const std::string path = key.empty() && node == nullptr ? path_ : path_of(key);
  const std::string& origin = node == nullptr                                    ? origin_
                              : fault == Fault::key && !node->key_origin.empty() ? node->key_origin
                                                                                 : node->origin;
  return {origin, path.empty() ? cause : path + ": " + cause, fault};
}

std::string Section::path_of(const std::string& key) const {
  return (path_.empty() ? "" : path_ + ".") +
         (key.size() > limits::label_bytes ? internal::in_quotes(key) : toml_key(key));
}

}  // namespace wallflow::framework
