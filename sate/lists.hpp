// Short lists that serve as sets. A linear search beats a table at their sizes, and keeps their order.
#pragma once

#include <algorithm>
#include <functional>
#include <type_traits>
#include <vector>

namespace sate {

// The size of `items` if the value is not among them.
template <class Range, class Value>
std::size_t position_of(const Range& items, const Value& value) {
  std::size_t position = 0;
  for (const auto& item : items) {
    if (item == value) break;
    ++position;
  }
  return position;
}

template <class Range, class Value>
bool contains(const Range& items, const Value& value) {
  return position_of(items, value) != std::size(items);
}

// What `function` gives for each item, called in their order. It may be a pointer to a member.
template <class Range, class Function>
auto mapped(const Range& items, const Function& function) {
  std::vector<std::decay_t<std::invoke_result_t<const Function&, decltype(*std::begin(items))>>> results;
  results.reserve(std::size(items));
  for (const auto& item : items) results.push_back(std::invoke(function, item));
  return results;
}

// The numbers below `size` for which `holds` does, in order.
template <class Number = std::size_t, class Predicate>
std::vector<Number> positions_where(std::size_t size, Predicate holds) {
  std::vector<Number> found;
  for (Number position = 0; position < size; ++position)
    if (holds(position)) found.push_back(position);
  return found;
}

template <class Item>
void append_all(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

// The items that pass the test, in their order.
template <class Item, class Test>
std::vector<Item> filtered(std::vector<Item> items, const Test& passes) {
  std::erase_if(items, std::not_fn(passes));
  return items;
}

// Returns whether the item is new.
template <class Item>
bool add_once(std::vector<Item>& items, const std::type_identity_t<Item>& item) {
  if (contains(items, item)) return false;
  items.push_back(item);
  return true;
}

template <class Item>
std::vector<Item> without(std::vector<Item> items, std::size_t position) {
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(position));
  return items;
}

// Sorts the items and drops repetitions.
template <class Item>
void make_set(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// Keeps the items whose flag is set, in their order.
template <class Item>
void keep_where(std::vector<Item>& items, const std::vector<bool>& flags) {
  std::size_t kept = 0;
  for (std::size_t position = 0; position < items.size(); ++position)
    if (flags[position] && kept++ != position) items[kept - 1] = std::move(items[position]);
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(kept), items.end());
}

}  // namespace sate
