package: "@evenkeel/actors"
from: "1.x"
to: 2.0.0
width: 100
extends: config-and-stm.yaml
description: |
  In 2.0 every actor lives in an `ActorSystem`, and starts when it is made.

  `$system` and `$parent` stand for what is at hand. Inside an actor they are `this.context.system` and `this.context`. Outside, both are the `system` of a module that the migration creates, one for each package. `$self`, `$sender` and `$context` are those of the actor, `$txn` is the transaction of the `atomic` around, and `$unit` becomes `millis`, `seconds` or `minutes`.

  Where `tryTell` or `tryReply` found nobody, `tell` now makes a dead letter, which is logged.
rules:
  - id: create
    title: Create
    replace: actorOf($Class)
    where: { Class: class }
    with: $parent.actorOf(Props.create($Class))
    compute: { parent: ../scope.js }
    except: [supervisor, dispatcher]
  - id: create-from-factory
    replace: actorOf($factory)
    where: { factory: function }
    with: $parent.actorOf(Props.from($factory))
    compute: { parent: ../scope.js }
    except: [supervisor, dispatcher, route, pool]
  - id: member-clash
    script: members.js
    before: An actor's own `context`, `log` or `sender`
    note: "`Actor` now has members of these names. Rename yours."

  - id: start
    title: Start
    replace: $ref.start()
    where: { ref: ActorRef }
    with: $ref
    except: [start-statement]
  - id: start-statement
    replace: $ref.start()
    where: { ref: ActorRef }
    result: unused
    with: ""
  - id: start-conditional
    script: start.js
    before: A start that depends on a condition
    note: Make the actor only where it is to start.

  - id: stop
    title: Stop
    replace: $ref.stop()
    where: { ref: ActorRef }
    with: $parent.stop($ref)
    compute: { parent: ../scope.js }
    except: [stop-optional]
  - id: stop-optional
    script: stop.js
    before: "`ref?.stop();`"
    after: "`if (ref) system.stop(ref);`"

  - id: stop-all
    title: Stop all
    replace: registry.shutdownAll()
    with: $system.shutdown()
    compute: { system: ../scope.js }

  - id: identity
    title: Identity
    manual: registry
    note: The registry is gone. Keep the ref, or find it by its path with `system.actorFor`.
  - id: identity-registry-type
    manual: ActorRegistry
    note: Pass the `ActorSystem` around.
  - id: identity-uuid
    manual: ActorRef.uuid
    note: An actor is now known by `ref.path`.
  - id: identity-id
    manual: ActorRef.id
    note: Give the actor a name in `actorOf`, and read it from `ref.path.name`.

  - id: reply
    title: Reply
    replace: $self.reply($message)
    where: &own { self: SelfRef | Actor.self }
    with: $sender.tell($message, $self)
    compute: &reply { sender: ../scope.js, self: ../scope.js }
  - id: reply-try
    replace: $self.tryReply($message)
    where: *own
    result: unused
    with: $sender.tell($message, $self)
    compute: *reply
  - id: reply-channel
    replace: $self.channel.tell($message)
    where: { self: SelfRef }
    with: $sender.tell($message, $self)
    compute: *reply
  - id: reply-channel-try
    replace: $self.channel.tryTell($message)
    where: { self: SelfRef }
    result: unused
    with: $sender.tell($message, $self)
    compute: *reply
  - id: channel
    replace: $self.channel
    where: *own
    with: $sender
    compute: { sender: ../scope.js }
    except: [reply-channel, reply-channel-try]
  - id: try-tell
    replace: $ref.tryTell($$$arguments)
    where: { ref: ActorRef | UntypedChannel }
    result: unused
    with: $ref.tell($$$arguments)
    except: [reply-channel-try]
  - id: channel-type
    type: UntypedChannel
    with: ActorRef

  - id: reply-result
    title: Reply, where the boolean is used
    manual: SelfRef.tryReply
    note: Use `this.sender.tell`. With nobody to answer, the sender is `system.deadLetters`.
  - id: try-tell-result
    manual: ActorRef.tryTell
    note: Use `tell`. To learn that the actor has stopped, watch it.
  - id: try-tell-channel-result
    manual: UntypedChannel.tryTell
    note: Use `tell`. With nobody to answer, the sender is `system.deadLetters`.

  - id: ask
    title: Ask
    replace: $ref.ask($message)
    where: { ref: ActorRef }
    with: ask($ref, $message, seconds(5))
  - id: ask-timeout
    replace: $ref.ask($message, $milliseconds)
    where: { ref: ActorRef, milliseconds: number }
    with: ask($ref, $message, $milliseconds)
    except: [ask-duration]
  - id: ask-duration
    replace: $ref.ask($message, $timeout.toMillis())
    where: { ref: ActorRef, timeout: Duration }
    with: ask($ref, $message, $timeout)

  - id: own-ref
    title: Own ref
    rename: UntypedActor.getContext
    to: getSelf
  - id: own-ref-type
    type: SelfRef<$Message>
    with: ActorRef<$Message>
  - id: own-ref-bare-type
    type: SelfRef
    with: ActorRef

  - id: hot-swap
    title: Hot swap
    replace: $actor.become($$$arguments)
    where: { actor: Actor }
    with: $actor.context.become($$$arguments)
    compute: { actor: ../scope.js }
  - id: hot-swap-back
    replace: $actor.unbecome()
    where: { actor: Actor }
    with: $actor.context.unbecome()
    compute: { actor: ../scope.js }

  - id: hot-swap-message
    title: Hot swap by message
    manual: HotSwap
    note: Send a message of your own, on which the actor calls `this.context.become`.
  - id: hot-swap-back-message
    manual: RevertHotSwap
    note: Send a message of your own, on which the actor calls `this.context.unbecome`.

  - id: log
    title: Log
    script: log.js
    before: '`EventHandler.info(this, "Got %s", x)`, and the other levels'
    after: '`this.log.info("Got {}", x)`; outside an actor, `Logging(system, source)`'
  - id: log-by-hand
    manual: EventHandler
    note: Use `this.log` or `Logging(system, source)`, and write `{}` for each `%s`.

  - id: schedule
    title: Schedule
    replace: Scheduler.schedule($ref, $message, $first, $every, $unit)
    with: $system.scheduler.schedule($unit($first), $unit($every), $ref, $message)
    compute: &schedule { unit: schedule.js, system: ../scope.js }
  - id: schedule-task
    replace: Scheduler.schedule($task, $first, $every, $unit)
    with: $system.scheduler.schedule($unit($first), $unit($every), $task)
    compute: *schedule
  - id: schedule-once
    replace: Scheduler.scheduleOnce($ref, $message, $delay, $unit)
    with: $system.scheduler.scheduleOnce($unit($delay), $ref, $message)
    compute: *schedule
  - id: schedule-task-once
    replace: Scheduler.scheduleOnce($task, $delay, $unit)
    with: $system.scheduler.scheduleOnce($unit($delay), $task)
    compute: *schedule
  - id: schedule-by-hand
    manual: Scheduler
    note: Use `system.scheduler`, which takes its durations first.
  - id: time-unit
    manual: TimeUnit
    note: Make a duration with `millis`, `seconds` or `minutes`.

  - id: link
    title: Link
    replace: $self.link($ref)
    where: *own
    with: $context.watch($ref)
    compute: { context: ../scope.js }
    review: Watching does not supervise. To supervise an actor, make it with `this.context.actorOf`.
  - id: unlink
    replace: $self.unlink($ref)
    where: *own
    with: $context.unwatch($ref)
    compute: { context: ../scope.js }

  - id: parent
    title: Parent
    replace: $self.supervisor
    where: *own
    with: $context.parent
    compute: { context: ../scope.js }
  - id: parent-is-there
    script: parent.js
    before: "`this.self.supervisor?.tell(x)`"
    after: "`this.context.parent.tell(x)`"

  - id: supervisor
    title: Supervisor
    script: supervisor.js
    before: "`new Supervisor({ strategy, children: [actorOf(Worker)] })`"
    after: A parent actor with a `supervisorStrategy`
  - id: supervisor-shutdown
    replace: $supervisor.shutdown()
    where: { supervisor: Supervisor }
    with: $parent.stop($supervisor)
    compute: { parent: ../scope.js }
  - id: supervisor-by-hand
    manual: Supervisor
    note: Write an actor with this `supervisorStrategy`, and make the children in its `preStart`.

  - id: restart
    title: Restart
    script: restart.js
    before: An actor that another one makes outlives it
    note: >-
      It is now a child, and stops when its parent stops or restarts. It is reported where the
      parent throws, overrides `postRestart`, or stops itself in the same method.

  - id: dispatcher
    title: Dispatcher
    script: dispatcher.js
    before: "`ref.dispatcher = Dispatchers.newDispatcher(name).build()`, with constants"
    after: A block of the config, and `withDispatcher(name)`
  - id: dispatcher-type
    type: MessageDispatcher
    with: string
  - id: dispatcher-id
    replace: $dispatcher.id
    where: { dispatcher: MessageDispatcher }
    with: $dispatcher
  - id: dispatcher-built-by-hand
    manual: Dispatchers
    note: Describe the dispatcher in a block of the config, and use the block's path as its id.
  - id: dispatcher-builder-type
    manual: DispatcherBuilder
    note: Describe the dispatcher in a block of the config.
  - id: dispatcher-set-by-hand
    manual: ActorRef.dispatcher
    note: Call `withDispatcher(id)` on the props where the actor is made.

  - id: spawn
    title: Spawn
    replace: spawn($task)
    with: Future.run($task, $system.dispatcher)
    compute: { system: ../scope.js }

  - id: route
    title: Route
    replace: actorOf(() => new LoadBalancer(new CyclicIterator($refs)))
    with: "$parent.actorOf(Props.create(EmptyActor).withRouter(new RoundRobinRouter({ routees: $refs })))"
    compute: { parent: ../scope.js }
    except: [supervisor]
  - id: route-by-hand
    manual: LoadBalancer
    note: Use `withRouter(new RoundRobinRouter({ routees }))` on the props.
  - id: route-iterator
    manual: CyclicIterator
    note: Give the refs to a `RoundRobinRouter` as its `routees`.

  - id: pool
    title: Pool
    script: pool.js
    before: "`new ActorPool(Worker, bounds)`, with constants"
    after: A resizer in the deployment config, and `FromConfig`; in a function, a resizer in code
    except: [supervisor]
  - id: pool-by-hand
    manual: ActorPool
    note: "Use `withRouter(new RoundRobinRouter({ resizer: bounds }))` on the members' props."

  - id: probe
    title: Probe
    replace: new TestProbe()
    entry: "@evenkeel/actors/testkit"
    with: new TestProbe($system)
    compute: { system: ../scope.js }
