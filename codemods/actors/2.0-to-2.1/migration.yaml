package: "@evenkeel/actors"
from: "2.0.x"
to: 2.1.0
width: 100
description: |
  2.1 replaces `Future` with promises. Later 2.x releases stay compatible with it.

  A promise that fails while nothing waits for it ends the process, which a future did not. The migration guards each future that is dropped at once. One that is kept for later needs a handler by the time it fails.

  `$dispatcher` after a scheduler's arguments is that of the context or the system at hand.
rules:
  - id: futures
    title: Futures become promises
    type: Future<$T>
    with: Promise<$T>
  - { id: future-map, rename: Future.map, to: then }
  - { id: future-flat-map, rename: Future.flatMap, to: then }
  - { id: future-recover, rename: Future.recover, to: catch }
  - { id: future-and-then, rename: Future.andThen, to: finally }
  - id: future-sequence
    replace: Future.sequence($futures)
    with: Promise.all($futures)
  - id: future-run
    replace: Future.run($task, $dispatcher)
    with: $dispatcher.run($task)
  - id: future-dropped
    script: futures.js
    covers: [ask, gracefulStop]
    before: "`ask(ref, message, timeout);`, or any future that is dropped"
    after: "`ask(ref, message, timeout).catch(() => {});`"

  - id: completed-futures
    title: Completed futures
    replace: Future.successful($value, $dispatcher)
    with: Promise.resolve($value)
  - id: failed-future
    replace: Future.failed($error, $dispatcher)
    with: Promise.reject($error)

  - id: await
    title: Await
    replace: Await.result($future, $timeout)
    with: withTimeout($future, $timeout)
  - id: await-by-hand
    manual: Await
    note: Use `withTimeout(promise, timeout)`.

  - id: filter
    title: Filter
    script: filter.js
    before: "`future.filter(test)`"
    after: A `then` that throws `NoSuchElementError`
  - { id: match-error, rename: MatchError, to: NoSuchElementError }
  - id: filter-by-hand
    manual: Future.filter
    note: Test the value in a `then`, and throw `NoSuchElementError` if it does not pass.

  - id: execution-context
    title: Execution context
    replace: ExecutionContext.from($dispatcher)
    with: $dispatcher
  - id: execution-context-shutdown
    replace: $context.shutdown()
    where: { context: ExecutionContext }
    with: $context.pool.shutdown()
  - id: execution-context-type
    type: ExecutionContext
    with: Dispatcher

  - { id: moves, title: Moves, move: Duration, to: &duration "@evenkeel/actors/duration" }
  - { id: move-deadline, move: Deadline, to: *duration }
  - { id: move-millis, move: millis, to: *duration }
  - { id: move-seconds, move: seconds, to: *duration }
  - { id: move-minutes, move: minutes, to: *duration }
  - { id: move-config, move: Config, to: "@evenkeel/actors/config" }

  - id: scheduler
    title: Scheduler
    replace: $scheduler.schedule($$$arguments)
    where: { scheduler: ActorSystem.scheduler }
    with: $scheduler.schedule($$$arguments, $dispatcher)
    compute: { dispatcher: scheduler.js }
  - id: scheduler-once
    replace: $scheduler.scheduleOnce($$$arguments)
    where: { scheduler: ActorSystem.scheduler }
    with: $scheduler.scheduleOnce($$$arguments, $dispatcher)
    compute: { dispatcher: scheduler.js }

  - id: empty-props
    title: Empty props
    script: empty-props.js
    before: "`Props.create(Any)`, with a router over existing routees"
    after: "`Props.empty()`"
    except: [empty-actor]
  - id: empty-actor
    replace: Props.create(EmptyActor)
    with: Props.empty()
  - id: empty-actor-by-hand
    manual: EmptyActor
    note: Use `Props.empty()`.

  - id: failing-send
    title: Failing send
    manual: MailboxFullError
    note: >-
      `tell` no longer throws: a message that finds no room goes to dead letters.
      Subscribe to `DeadLetter` on the event stream.

  - { id: graceful-stop, title: Graceful stop, rename: ActorTimeoutError, to: AskTimeoutError }

  - { id: singletons, title: Singletons, replace: Actors.poisonPill(), with: PoisonPill }
  - { id: kill, replace: Actors.kill(), with: Kill }
  - { id: receive-timeout, replace: Actors.receiveTimeout(), with: ReceiveTimeout }
  - id: singletons-by-hand
    manual: Actors
    note: Import `PoisonPill`, `Kill` or `ReceiveTimeout`.

  - id: probe
    title: Probe
    replace: $probe.sender.tell($message)
    where: { probe: "@evenkeel/actors/testkit#TestProbe" }
    with: $probe.reply($message)
  - id: probe-sender
    rename: "@evenkeel/actors/testkit#TestProbe.sender"
    to: lastSender
    except: [probe]

  - id: config-default
    title: Config default
    config: ["*.conf", application.json]
    key: actors.remote.log-remote-lifecycle-events
    default: "off"

  - { id: node, title: Node, engines: { node: ">=20" } }

  - id: kit
    title: The migration kit
    manual: "@evenkeel/actors/migration#*"
    note: The kit is gone. On 2.0, run `evenkeel migrate --package @evenkeel/actors --via off-kit`.
