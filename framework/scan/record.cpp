#include "scan/record.hpp"

#include "base/strings.hpp"

namespace wallflow::framework {
namespace {

void put_node(const Node& node, Fields& fields) {
  fields.insert(fields.end(), {std::to_string(static_cast<int>(node.type)), node.key, node.origin,
                               node.key_origin, node.boolean ? "1" : "", shortest(node.number),
                               node.text, node.folder, std::to_string(node.children.size())});
  for (const Node& child : node.children) {
    put_node(child, fields);
  }
}

Node get_node(const Fields& fields, std::size_t& at) {
  Node node{.type = static_cast<Node::Type>(std::stoi(fields.at(at++))),
            .key = fields.at(at++),
            .origin = fields.at(at++),
            .key_origin = fields.at(at++),
            .boolean = !fields.at(at++).empty(),
            .number = number_in(fields.at(at++)),
            .text = fields.at(at++),
            .folder = fields.at(at++)};
  for (std::size_t count = std::stoul(fields.at(at++)); count > 0; --count) {
    node.children.push_back(get_node(fields, at));
  }
  return node;
}

}  // namespace

std::string pack(const Fields& fields) {
  std::string line;
  for (const std::string& field : fields) {
    for (const char c : field) {
      if (c == '\t' || c == '\n' || c == '\\') {
        line += {'\\', c == '\t' ? 't' : c == '\n' ? 'n' : c};
      } else {
        line += c;
      }
    }
    line += '\t';
  }
  return line;
}

Fields unpack(std::string_view line) {
  Fields fields;
  std::string field;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '\t') {
      fields.push_back(std::exchange(field, {}));
    } else if (line[at] == '\\' && at + 1 < line.size()) {
      const char c = line[++at];
      field += c == 't' ? '\t' : c == 'n' ? '\n' : c;
    } else {
      field += line[at];
    }
  }
  return fields;
}

std::string encode(const Recipe& recipe) {
  Fields fields = {recipe.folder, recipe.name};
  put_node(recipe.root, fields);
  put_node({.children = recipe.overrides}, fields);
  return pack(fields);
}

Recipe decode_recipe(std::string_view line) {
  const Fields fields = unpack(line);
  std::size_t at = 2;
  return {.root = get_node(fields, at),
          .folder = fields.at(0),
          .name = fields.at(1),
          .overrides = get_node(fields, at).children};
}

std::string encode(const Task& task) {
  Fields fields = {std::to_string(task.row), task.check_only ? "1" : "",
                   std::to_string(task.threads)};
  put_node({.children = task.overrides}, fields);
  return pack(fields);
}

Task decode_task(std::string_view line) {
  const Fields fields = unpack(line);
  std::size_t at = 3;
  return {.row = std::stoul(fields.at(0)),
          .check_only = !fields.at(1).empty(),
          .threads = std::stoi(fields.at(2)),
          .overrides = get_node(fields, at).children};
}

// Journals hold these lines, so a new field may only go at the end, and must be optional.
std::string encode(const Record& record) {
  return pack({std::to_string(record.row), record.status, rounded(record.seconds, 4),
               pack(record.errors), pack(record.warnings), record.table,
               record.wrong_key ? "1" : ""});
}

Record decode_record(std::string_view line) {
  const Fields fields = unpack(line);
  return {.row = std::stoul(fields.at(0)),
          .status = fields.at(1),
          .seconds = number_in(fields.at(2)),
          .errors = unpack(fields.at(3)),
          .warnings = unpack(fields.at(4)),
          .table = fields.at(5),
          .wrong_key = !fields.at(6).empty()};
}

}  // namespace wallflow::framework
