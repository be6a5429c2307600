#ifndef FREE_LIST_HPP
#define FREE_LIST_HPP

struct Segment {
  int order;
  bool is_free;
  bool is_left;    // The larger buddy.
  bool inherited;  // The parent's is_left in a left buddy, and its inherited in a right one.
  Segment* prev;
  Segment* next;
};

class FreeList {
 public:
  Segment* Head() const { return head_; }
  void Add(Segment* segment);
  void Remove(Segment* segment);

 private:
  Segment* head_ = nullptr;
};

#endif
