"""Files that hold a plan: layouts, schedules and work lists."""
