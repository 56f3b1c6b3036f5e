#pragma once

#include <map>
#include <memory>
#include <mutex>

namespace ballast::models {

/// Remembers the values of recent keys, for any number of threads. Threads that ask for the same
/// key wait for the one that is making its value.
template <typename Key, typename Value, std::size_t kMostKeys = 128>
class Memo {
 public:
  template <typename Make>
  std::shared_ptr<const Value> get(const Key& key, const Make& make) const {
    std::unique_lock listing(mutex_);
    if (slots_.size() >= kMostKeys && !slots_.contains(key)) slots_.clear();
    std::shared_ptr<Slot>& listed = slots_[key];
    if (!listed) listed = std::make_shared<Slot>();
    const std::shared_ptr<Slot> slot = listed;
    listing.unlock();

    const std::scoped_lock making(slot->mutex);
    if (!slot->value) slot->value = std::make_shared<const Value>(make());
    return slot->value;
  }

 private:
  struct Slot {
    std::mutex mutex;
    std::shared_ptr<const Value> value;
  };

  mutable std::mutex mutex_;
  mutable std::map<Key, std::shared_ptr<Slot>> slots_;
};

}  // namespace ballast::models
