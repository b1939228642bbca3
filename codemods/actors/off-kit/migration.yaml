package: "@evenkeel/actors"
from: "2.0.x"
to: 2.0.0
name: off-kit
width: 100
description: |
  Takes the named files off the migration kit, by the rules that lead from 1.3 to 2.0. While other files stay on the kit, new actors join its `GlobalActorSystem`. Name no paths for the last step, which also takes the config and the system's module.
extends: ../1.3-to-2.0/migration.yaml
aliases:
  Actor: "@evenkeel/actors/migration#OldActor"
  UntypedActor: "@evenkeel/actors/migration#OldUntypedActor"
  ActorRef: "@evenkeel/actors/migration#OldActorRef"
  Scheduler: "@evenkeel/actors/migration#OldScheduler"
  EventHandler: "@evenkeel/actors/migration#OldEventHandler"
  Config: "@evenkeel/actors/migration#OldConfig"
  "@evenkeel/actors/stm#Ref": "@evenkeel/actors/migration#OldRef"
  "@evenkeel/actors/stm#atomic": "@evenkeel/actors/migration#oldAtomic"
  "@evenkeel/actors/testkit#TestProbe": "@evenkeel/actors/migration#OldTestProbe"
  actorOf: "@evenkeel/actors/migration#actorOf"
  spawn: "@evenkeel/actors/migration#spawn"
  registry: "@evenkeel/actors/migration#registry"
  ActorRegistry: "@evenkeel/actors/migration#ActorRegistry"
  SelfRef: "@evenkeel/actors/migration#SelfRef"
  UntypedChannel: "@evenkeel/actors/migration#UntypedChannel"
  HotSwap: "@evenkeel/actors/migration#HotSwap"
  RevertHotSwap: "@evenkeel/actors/migration#RevertHotSwap"
  TimeUnit: "@evenkeel/actors/migration#TimeUnit"
  Supervisor: "@evenkeel/actors/migration#Supervisor"
  Dispatchers: "@evenkeel/actors/migration#Dispatchers"
  DispatcherBuilder: "@evenkeel/actors/migration#DispatcherBuilder"
  MessageDispatcher: "@evenkeel/actors/migration#MessageDispatcher"
  LoadBalancer: "@evenkeel/actors/migration#LoadBalancer"
  CyclicIterator: "@evenkeel/actors/migration#CyclicIterator"
  ActorPool: "@evenkeel/actors/migration#ActorPool"
  "@evenkeel/actors/stm#deferred": "@evenkeel/actors/migration#deferred"
  "@evenkeel/actors/stm#compensating": "@evenkeel/actors/migration#compensating"
  "@evenkeel/actors/stm#TransactionalMap": "@evenkeel/actors/migration#TransactionalMap"
  "@evenkeel/actors/stm#TransactionalVector": "@evenkeel/actors/migration#TransactionalVector"
rules:
  - { id: old-actor, title: Names, rename: "@evenkeel/actors/migration#OldActor", to: Actor }
  - {
      id: old-untyped-actor,
      rename: "@evenkeel/actors/migration#OldUntypedActor",
      to: UntypedActor,
    }
  - { id: old-actor-ref, rename: "@evenkeel/actors/migration#OldActorRef", to: ActorRef }
  - {
      id: old-config,
      rename: "@evenkeel/actors/migration#OldConfig",
      to: Config,
      except: [load-config],
    }
  - { id: old-ref, rename: "@evenkeel/actors/migration#OldRef", to: Ref }
  - { id: old-atomic, rename: "@evenkeel/actors/migration#oldAtomic", to: atomic }
  - { id: old-test-probe, rename: "@evenkeel/actors/migration#OldTestProbe", to: TestProbe }
  - { id: move-actor, move: "@evenkeel/actors/migration#OldActor", to: "@evenkeel/actors" }
  - {
      id: move-untyped-actor,
      move: "@evenkeel/actors/migration#OldUntypedActor",
      to: "@evenkeel/actors",
    }
  - { id: move-actor-ref, move: "@evenkeel/actors/migration#OldActorRef", to: "@evenkeel/actors" }
  - { id: move-config, move: "@evenkeel/actors/migration#OldConfig", to: "@evenkeel/actors" }
  - { id: move-ref, move: "@evenkeel/actors/migration#OldRef", to: "@evenkeel/actors/stm" }
  - { id: move-atomic, move: "@evenkeel/actors/migration#oldAtomic", to: "@evenkeel/actors/stm" }
  - {
      id: move-test-probe,
      move: "@evenkeel/actors/migration#OldTestProbe",
      to: "@evenkeel/actors/testkit",
    }
  - {
      id: move-map,
      move: "@evenkeel/actors/migration#TransactionalMap",
      to: "@evenkeel/actors/stm",
    }
  - {
      id: move-vector,
      move: "@evenkeel/actors/migration#TransactionalVector",
      to: "@evenkeel/actors/stm",
    }

  - id: global-system
    title: The kit's system
    replace: GlobalActorSystem
    entry: &kit "@evenkeel/actors/migration"
    with: $system
    compute: { system: system.js }
  # Unlike `Config.load()`, this is right both before and after the config gets its new name.
  - id: load-config
    replace: OldConfig.load()
    entry: *kit
    with: $system.config
    compute: { system: ../scope.js }

  - id: border
    title: Files that stay on the kit
    script: border.js
    before: A ref that is passed to such a file
    after: "`toOldRef(ref)`"
  - id: to-old-ref
    replace: toOldRef($ref)
    entry: *kit
    with: $ref
