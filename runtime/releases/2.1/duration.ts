export {
  days,
  Deadline,
  Duration,
  type DurationLike,
  hours,
  millis,
  minutes,
  seconds,
} from "../../model/duration.js";
