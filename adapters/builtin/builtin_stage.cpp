#include "ballast/adapters/builtin/builtin_stage.h"

#include <set>

#include "ballast/evaluate/chain/passed_files.h"
#include "ballast/evaluate/files/disk.h"
#include "ballast/platform/files.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// A loaded system holds a few years of hours, which is about a megabyte.
constexpr std::size_t kMostLoadedSystems = 256;

class BuiltinStage final : public Adapter {
 public:
  BuiltinStage(const Setup& setup, LoadSystem load)
      : setup_(setup),
        load_(std::move(load)),
        binding_(bind(setup.study)),
        unloaded_(load_(setup_, binding_)) {}

  const std::vector<evaluate::Output>& outputs() const override { return unloaded_->outputs(); }
  std::string digest() override { return unloaded_->digest(); }
  bool is_fast() const override { return true; }
  void mark_used(std::vector<bool>& used) const override { unloaded_->mark_used(used); }
  void mark_inputs(std::vector<bool>& used) const override { unloaded_->mark_inputs(used); }
  evaluate::Structure structure() const override { return unloaded_->structure(); }
  /// It is no simulator, so it is simply run.
  std::optional<evaluate::Outcome> cached(const evaluate::Point& point) override {
    evaluate::Tally& tally = setup_.facilities.tally;
    const evaluate::Tally before = tally;
    evaluate::Outcome outcome = run({{point}}).front();
    tally = before;
    tally.changed();
    return outcome;
  }
  Inspection inspect(const evaluate::Point& point) override {
    return system_for(files_of(point)).inspect(point);
  }

  Remarks remarks() const override {
    Remarks all = earlier_remarks_;
    const auto add = [&](const Adapter& system) {
      for (const auto& [remark, runs] : system.remarks()) all[remark] += runs;
    };
    add(*unloaded_);
    for (const auto& system : loaded_) add(*system.second);
    return all;
  }

  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    // Points with the inputs of an earlier one come after it, and so find its run in the cache.
    std::map<std::pair<Files, bool>, std::vector<std::size_t>> parts;
    std::set<std::pair<Files, std::vector<double>>> seen;
    for (std::size_t i = 0; i < batch.points.size(); ++i) {
      const Files files = files_of(batch.points[i]);
      std::vector<double> inputs;
      for (const Binding::Link& link : binding_.links)
        inputs.push_back(batch.points[i][link.variable]);
      parts[{files, !seen.emplace(files, std::move(inputs)).second}].push_back(i);
    }
    std::vector<evaluate::Outcome> outcomes(batch.points.size());
    for (const auto& [kind, members] : parts) {
      evaluate::Batch part;
      for (const std::size_t i : members) part.points.push_back(batch.points[i]);
      std::vector<evaluate::Outcome> own = system_for(kind.first).run(part);
      for (std::size_t i = 0; i < members.size(); ++i) outcomes[members[i]] = std::move(own[i]);
    }
    return outcomes;
  }

 private:
  using Files = std::vector<evaluate::Digest>;

  Files files_of(const evaluate::Point& point) const {
    Files files;
    for (const Binding::Received& file : binding_.received)
      files.push_back(evaluate::digest_in(point, file.first));
    return files;
  }

  Adapter& system_for(const Files& files) {
    if (files.empty()) return *unloaded_;
    if (const auto known = loaded_.find(files); known != loaded_.end()) return *known->second;
    if (loaded_.size() == kMostLoadedSystems) {
      const auto dropped = loaded_.extract(loaded_.begin());
      for (const auto& [remark, runs] : dropped.mapped()->remarks())
        earlier_remarks_[remark] += runs;
    }
    return *(loaded_[files] = load_with(files));
  }

  /// The system reads its files from a folder, which messages leave out.
  std::unique_ptr<Adapter> load_with(const Files& files) {
    const evaluate::Facilities& facilities = setup_.facilities;
    struct Folder {
      std::filesystem::path path;
      ~Folder() { platform::remove_folder(path); }
    } const folder{facilities.folders.fresh()};
    Binding binding = binding_;
    binding.received.clear();
    evaluate::PassedFiles passed(facilities.cache, facilities.folders.own());
    for (std::size_t i = 0; i < files.size(); ++i) {
      const Binding::Received& file = binding_.received[i];
      const std::filesystem::path& path = binding.files[file.slot] = folder.path / file.name;
      evaluate::make_folder(path.parent_path());
      passed.write(files[i], path);
    }
    const auto shown = [prefix = folder.path.generic_string() + '/'](std::string_view message) {
      return text::replace_all(message, prefix, "");
    };
    Setup setup = setup_;
    setup.facilities.warn = [shown, warn = facilities.warn](const std::string& message) {
      warn(shown(message));
    };
    try {
      return load_(setup, binding);
    } catch (const InputError& error) {
      throw InputError(shown(error.what()));
    }
  }

  Setup setup_;
  LoadSystem load_;
  Binding binding_;
  std::unique_ptr<Adapter> unloaded_;  ///< it runs only if the stage receives no file
  std::map<Files, std::unique_ptr<Adapter>> loaded_;
  Remarks earlier_remarks_;
};

}  // namespace

std::unique_ptr<Adapter> make_builtin_stage(const Setup& setup, LoadSystem load) {
  return std::make_unique<BuiltinStage>(setup, std::move(load));
}

}  // namespace ballast::adapters
