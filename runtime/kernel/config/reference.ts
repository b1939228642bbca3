/** The defaults. They are source, not a file, so that they survive bundling. */
export const REFERENCE: string = `
actors {
  loglevel = info
  loggers = [console]
  log-config-on-start = off
  log-dead-letters = 10
  termination-timeout = 30s

  actor {
    provider = local
    stash-capacity = -1
    deployment {}

    default-dispatcher {
      type = event-loop
      throughput = 16
      blocking-warning = 100ms
      parallelism-min = 1
      parallelism-factor = 1.0
      parallelism-max = 64
      core-pool-size = 1
      max-pool-size = 4
      task-queue-size = -1
      keep-alive-time = 60s
    }

    calling-thread-dispatcher.type = calling-thread

    default-mailbox {
      mailbox-type = fifo
      mailbox-capacity = -1
    }
  }

  remote.log-remote-lifecycle-events = on
  dsl.default-timeout = 5s
  dsl.inbox-size = 1000
  test.default-timeout = 3s
  test.expect-no-message-default = 100ms
}
`;
