#include "grading/shard.hpp"

#include <fmt/core.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "report/report.hpp"

namespace heapvet {
namespace {

constexpr int kShardVersion = 1;
constexpr std::size_t kMostShards = 100'000;

struct ShardRecord {
  fs::path file;
  Shard shard;
  std::string grading;
  std::vector<std::string> result_names;

  fs::path out() const { return file.parent_path().parent_path(); }
};

fs::path shard_file(const Shard& shard, const fs::path& out) {
  return out / "shards" / (shard.name() + ".shard");
}

ShardRecord read_shard_record(const fs::path& file) {
  try {
    const auto stored = nlohmann::json::parse(read_file(file, std::uintmax_t{64} << 20U));
    if (stored.at("version") != kShardVersion) {
      throw UserError("{}: written by another version of heapvet", file.string());
    }
    return {file, parse_shard(stored.at("shard")), stored.at("grading"), stored.at("results")};
  } catch (const nlohmann::json::exception&) {
    throw UserError("{}: damaged; grade that shard again", file.string());
  }
}

std::map<std::size_t, ShardRecord> one_set_of_shards(const std::vector<fs::path>& folders) {
  std::map<std::size_t, ShardRecord> records;
  for (const fs::path& folder : folders) {
    std::error_code error;
    bool found = false;
    for (const fs::path& file : fs::directory_iterator(folder / "shards", error)) {
      if (file.extension() != ".shard") continue;
      const ShardRecord record = read_shard_record(file);
      const ShardRecord& first = records.empty() ? record : records.begin()->second;
      if (record.grading != first.grading || record.shard.count != first.shard.count) {
        throw UserError(
            "{} and {} come from different runs: the class, the lab, the options, the number of "
            "shards or heapvet differ. Grade the older one again, or delete it",
            first.file.string(), file.string());
      }
      records.emplace(record.shard.number, record);
      found = true;
    }
    if (!found) {
      throw UserError("{}: holds no finished shard of `heapvet grade --shard I/N`",
                      folder.string());
    }
  }
  const std::size_t count = records.begin()->second.shard.count;
  std::string missing;
  for (std::size_t number = 1; number <= count; ++number) {
    if (!records.contains(number)) missing += fmt::format(" {}/{}", number, count);
  }
  if (!missing.empty()) throw UserError("these shards are missing or have not finished:" + missing);
  return records;
}

}  // namespace

std::string Shard::name() const { return fmt::format("{}-of-{}", number, count); }

Shard parse_shard(const std::string& text) {
  Shard shard = {0, 0};
  const char* end = text.data() + text.size();
  const char* at = std::from_chars(text.data(), end, shard.number).ptr;
  if (at != end && *at == '/') at = std::from_chars(at + 1, end, shard.count).ptr;
  if (at != end || shard.number == 0 || shard.number > shard.count || shard.count > kMostShards) {
    throw UserError("--shard takes I/N with I from 1 to N, such as 2/8, not '{}'", text);
  }
  return shard;
}

void record_shard(const Shard& shard, const std::string& grading,
                  const std::vector<StudentResult>& results, const fs::path& out) {
  nlohmann::json record = {{"version", kShardVersion},
                           {"shard", fmt::format("{}/{}", shard.number, shard.count)},
                           {"grading", grading},
                           {"results", nlohmann::json::array()}};
  for (const StudentResult& result : results) record["results"].push_back(result.result_name);
  write_file(shard_file(shard, out), json_text(record));
}

void forget_shard(const Shard& shard, const fs::path& out) {
  std::error_code absent;
  fs::remove(shard_file(shard, out), absent);
}

std::vector<StudentResult> merge_shards(const std::vector<fs::path>& folders, const fs::path& out) {
  const std::map<std::size_t, ShardRecord> records = one_set_of_shards(folders);
  create_results_folder(out);
  std::map<std::size_t, StudentResult> placed;
  for (const auto& [number, record] : records) {
    std::size_t place = number;
    for (const std::string& name : record.result_names) {
      const bool plain = fs::path(name).filename() == name && !name.starts_with('.');
      std::optional<StudentResult> result = plain ? load_result(record.out(), name) : std::nullopt;
      if (!result) {
        throw UserError("the result of {} is missing or damaged; grade shard {}/{} again", name,
                        number, record.shard.count);
      }
      if (!fs::equivalent(record.out(), out)) copy_result(name, record.out(), out);
      placed.emplace(place, std::move(*result));
      place += record.shard.count;
    }
  }
  // Dealt back as they were dealt out.

  std::vector<StudentResult> results;
  results.reserve(placed.size());
  for (auto& entry : placed) results.push_back(std::move(entry.second));
  return results;
}

}  // namespace heapvet
