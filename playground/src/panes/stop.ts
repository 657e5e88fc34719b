/** The one Stop button, which serves whatever is under way. */

import { onClick, part, setAvailable } from "../dom";

interface Activity {
  readonly busy: boolean;
  stop(): void;
}

export class StopButton {
  private readonly activities: Activity[] = [];

  serve(activity: Activity): void {
    this.activities.push(activity);
    onClick("stop", () => activity.stop());
  }

  refresh(): void {
    const busy = this.activities.some((activity) => activity.busy);
    setAvailable(part("stop"), busy);
  }
}
