#include "ballast/study/rewrite.h"

#include <pugixml.hpp>
#include <sstream>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

/// Takes the element's indentation with it.
void remove_element(pugi::xml_node node) {
  pugi::xml_node parent = node.parent();
  if (node.previous_sibling().type() == pugi::node_pcdata) {
    parent.remove_child(node.previous_sibling());
  }
  parent.remove_child(node);
}

void fix_at_mean(pugi::xml_node variables, const Uncertain& input) {
  pugi::xml_node node = variables.find_child([&](const pugi::xml_node& each) {
    return text::trim(each.attribute("name").value()) == input.name;
  });
  if (input.effect != Uncertain::Effect::replaces) {
    // A tolerance with a bias still shifts its variable, so it stays.
    if (input.uncertainty.nominal() == 0) node.remove_children();
    return;
  }
  pugi::xml_node fixed = variables.insert_child_before("fixed", node);
  fixed.append_copy(node.attribute("name"));
  const double nominal = input.uncertainty.nominal();
  const std::string value = input.choices.empty()
                                ? text::format_number(nominal)
                                : input.choices[static_cast<std::size_t>(nominal)];
  fixed.append_attribute("value") = value.c_str();
  if (!node.attribute("type").empty()) fixed.append_copy(node.attribute("type"));
  if (!node.attribute("unit").empty()) fixed.append_copy(node.attribute("unit"));
  variables.remove_child(node);
}

void set_order(pugi::xml_node root, int order) {
  pugi::xml_node uq = root.child("uq");
  if (uq.empty()) {
    uq = root.insert_child_before("uq", root.child("screen"));
    uq.append_attribute("method") = "pce";
  }
  const std::string_view method = uq.attribute("method").as_string("pce");
  if (method == "monte-carlo") return;
  if (method == "pce") uq.remove_attribute("samples");  // They follow from the order.
  (uq.attribute("order").empty() ? uq.append_attribute("order") : uq.attribute("order")) = order;
  const pugi::xml_attribute target = root.child("screen").attribute("loo");
  if (!target.empty()) {
    uq.remove_attribute("loo");
    uq.append_copy(target);
  }
}

}  // namespace

std::string screened_source(const Study& study, const std::vector<std::size_t>& negligible,
                            int order) {
  pugi::xml_document document;
  document.load_string(study.source.c_str(),
                       pugi::parse_default | pugi::parse_comments | pugi::parse_ws_pcdata);
  const pugi::xml_node root = document.child("study");
  for (const std::size_t input : negligible) {
    fix_at_mean(root.child("variables"), study.variables.uncertain[input]);
  }
  set_order(root, order);
  remove_element(root.child("screen"));

  std::ostringstream written;
  for (const pugi::xml_node& node : document.children()) {
    node.print(written, "", pugi::format_raw);
    written << '\n';
  }
  return written.str();
}

}  // namespace ballast::study
