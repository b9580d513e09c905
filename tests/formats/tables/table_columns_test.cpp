#include "tests/formats/reading.hpp"

namespace ninefold::testing {
namespace {

/// Reads the table alone, and expects the same model of it under `tasks`.
Reading read_both_ways(const std::string& table, const ReadOptions& options = {}) {
  Scratch scratch;
  scratch.write("t.csv", table);
  const Reading listed(std::filesystem::path(scratch.write("m.yaml", "tasks: t.csv\n")), options);
  Reading alone(table, options);
  EXPECT_EQ(listed.yaml, alone.yaml) << table;
  EXPECT_EQ(listed.unread(), alone.unread()) << table;
  return alone;
}

TEST(TableColumns, AreKnownByTheirWords) {
  const std::string expected = Reading(
                                   "processors: [{name: 0}]\ntasks: [{name: a, wcet: 2, period: 10, "
                                   "deadline: 8, jitter: 1, processor: 0}]")
                                   .yaml;
  for (const char* header :
       {"name,wcet,period,deadline,jitter,processor",
        "Task,WCET (C),Period (T),Deadline (D),Jitter (J),CPU ID",
        "Task Name,WCET max,Task Period,Relative Deadline,Release Jitter,core_id", "i,Ci,Ti,Di,Ji,PE",
        "#,C_i,T_i,D_i,J,Core No.", "taskId,ET,minInterArrivalTime,relDeadline,maxJitter,assignedCore",
        "THREAD,WORST-CASE EXECUTION TIME,CYCLE TIME,DL,JITTER,ECU", "Job,Execution,P,D,J,cpu",
        ",C (WCET),T (period),d,j,core", "# id,wcet_ticks,period [ticks],deadline (d),jitter,core"}) {
    const Reading reading = read_both_ways(std::string(header) + "\na,2,10,8,1,0\n");
    EXPECT_EQ(reading.yaml, expected) << header;
    EXPECT_EQ(reading.unread(), "") << header;
  }
  EXPECT_TRUE(contains(read_both_ways("Task ID,Name,C,T,P\n7,a,1,5,3\n").yaml,
                       {"{name: a, wcet: 1, priority: 3, period: 5}"}));
  EXPECT_TRUE(contains(read_both_ways("name,WCET (min),WCET (max),period\na,1,2,5\n").yaml,
                       {"format: 1\ntasks:\n  - {name: a, wcet: 2, period: 5}"}));
  EXPECT_TRUE(contains(read_both_ways("name,C (LO),C (HI),T,crit\na,1,2,5,High\n").yaml,
                       {"wcet: 1, criticality: HI, wcet_hi: 2"}));
  EXPECT_TRUE(
      contains(read_both_ways("name,C,T,arrival time,sensitive (%),Utilization\na,1,5,2,15,20%\n").yaml,
               {"sensitive: 0.15, offset: 2"}));
}

TEST(TableColumns, AreKnownByTheirUnits) {
  const std::string expected = Reading("time_unit: us\ntasks: [{name: a, wcet: 500, period: 2000}]").yaml;
  for (const char* table :
       {"name,wcet_us,period_ms\na,500,2", "name,WCET in us,Task Period (ms)\na,500,2",
        "name,wcetUs,periodInMilliseconds\na,500,2", "name;WCET/µs;Period (T) [ms]\na;500;2",
        "name,wcet,period\n,us,ms\na,500,2", "name,wcet,period\n[-],[us],[ms]\na,500,2",
        "name,wcet,period\na,500 us,2ms", "name,wcet（us）,period［ms］\na,500,2",
        "| name | Runtime (us) | Max runtime (us) | T (ms) |\n|---|---|---|---|\n| a | 1 | 500 | 2 |",
        "name,wcet (us),period\na,500,2000"})
    EXPECT_EQ(read_both_ways(table).yaml, expected) << table;
  EXPECT_TRUE(refuses_model("name,wcet_us,period_ms,deadline\na,500,2,2", {"'deadline' has no unit"}));
  EXPECT_TRUE(refuses_model("name,wcet (cycles),period (ms)\na,500,2", {"cycles", "unknown length"}));
  EXPECT_TRUE(refuses_model("name,wcet,period (Hz)\na,1,50", {"line 2", "Hz"}));
  EXPECT_TRUE(refuses_model("name,wcet (GPU) [ms],period\na,1,50", {"line 2", "GPU"}));
}

TEST(TableColumns, TakeNoReciprocalForATime) {
  for (const std::string title : {"period (1/s)", "cycle time [1/min]", "period per second", "period 1/s",
                                  "period (/s)", "deadline (1/ms)", "period\n,ms,1/s"})
    EXPECT_TRUE(refuses_model("name,wcet (ms)," + title + "\na,8,200", {"line", "not a time"})) << title;
  EXPECT_TRUE(refuses_model("name,wcet,deadline\n,ms,1/s\na,8,200", {"line 3", "not a time"}));
  EXPECT_THROW(parse_model("name,wcet (ms),x\na,8,200", {.columns = {{"deadline (1/s)", "x"}}}), InputError);
  for (const std::string title : {"calls (per period)", "failure (per job)", "failure (1/d)"})
    EXPECT_EQ(Reading("name,wcet," + title + "\na,8,200").unread(), title + " ");
}

TEST(TableColumns, TakeAWorstCaseForTheWcetOnlyWhereThereIsNoOther) {
  const Reading alone("Task,Typical [us],Worst case [us],Period [us]\na,1,3,10\n");
  EXPECT_EQ(info(alone.model).total_work, Time(3));
  EXPECT_TRUE(contains(alone.warnings, {"'Worst case [us]' as wcet"}));
  for (const std::string other : {"WCET", "Execution"}) {
    const Model both = Reading("Task," + other + ",Worst case,Period\na,1,3,10\n").model;
    EXPECT_THROW(periodic(both), InputError) << other;
  }
}

TEST(TableColumns, TellAUnitFromTheSymbolOfATime) {
  for (const std::string title :
       {"Message [B]", "Output payload (B)", "frame_len [b]", "Nachricht [B]", "Heap (B)"})
    EXPECT_EQ(Reading("name,wcet,period," + title + "\na,1,9,4\n").unread(), title + " ");
  for (const std::string title : {"Longest wait (B)", "Sperrzeit [B]"})
    EXPECT_EQ(Reading("name,wcet,period," + title + "\na,1,9,4\n").model.tasks[0].blocking, 4) << title;
  for (const std::string title : {"Temp (C)", "Board [C]"})
    EXPECT_EQ(Reading("name,duration," + title + "\na,1,85\n").unread(), title + " ");
}

TEST(TableColumns, TakeAFrequencyForThePeriod) {
  const std::string expected = Reading("name,wcet (ms),period (ms)\na,1,2.5\n").yaml;
  for (const char* rest : {"Rate (Hz)\na,1,400", "update_rate_hz\na,1,400", "Frequency [kHz]\na,1,0.4",
                           "period\na,1,400 Hz", "rate\n,,Hz\na,1,400"})
    EXPECT_EQ(read_both_ways(std::string("name,wcet (ms),") + rest + "\n").yaml, expected) << rest;
  for (const std::string title : {"Rate", "Frequency (MHz)", "Clock frequency (Hz)"})
    EXPECT_EQ(Reading("name,wcet (ms)," + title + "\na,1,400\n").unread(), title + " ");
  const Reading both("name,wcet (ms),Rate (Hz),Interval (ms)\na,1,400,5\n");
  EXPECT_EQ(both.model.tasks[0].period, 5);
  EXPECT_EQ(both.unread(), "Rate (Hz) ");
  const std::string plain = "time_unit: us\nperiod: 50 Hz\ntasks: [{name: a, wcet: 1}]\n";
  EXPECT_EQ(Reading(plain).model.period, 20000);
  ReadOptions options;
  options.period = "1kHz";
  EXPECT_EQ(Reading(plain, options).model.period, 1000);
  for (const char* task : {"wcet: 5 Hz", "wcet: 1, period: 0 Hz", "wcet: 1, deadline: 5 Hz"})
    EXPECT_THROW(Reading(std::string("time_unit: ms\ntasks: [{name: a, ") + task + "}]"), InputError) << task;
}

TEST(TableColumns, ThatNameOtherTasksStopEveryAnalysis) {
  const auto refusal = [](const std::string& rows) {
    const Model model = Reading("name,wcet,period," + rows).model;
    return model.source_keys.empty() ? "" : model.source_keys.back().refusal;
  };
  for (const char* rows : {"Inputs from\na b,1,9,driver\nc,1,9,a b\nd,1,9,\"a b, c\"\n",
                           "Feeds\na,1,9,b c\nb,1,9,-\nc,1,9,\n", "predecessors\n0,1,9,\n1,1,9,0\n"})
    EXPECT_TRUE(contains(refusal(rows), {"seems to order the tasks", "edges"})) << rows;
  for (const char* rows : {"Short\na,1,9,a\nb,1,9,b\n", "Team\n0,1,9,1\n1,1,9,0\n",
                           "Team\na,1,9,x\nb,1,9,y\n", "predecessors\na,1,9,0\nb,1,9,0\n"})
    EXPECT_EQ(refusal(rows), "") << rows;
}

TEST(TableColumns, ThatNameOtherTasksAreHeldToTheEdges) {
  const auto read = [](const std::string& title, const std::string& cells, const std::string& edges) {
    Scratch scratch;
    scratch.write("t.csv",
                  "Task ID,Task Name,wcet," + title + "\nT1,a,1,none\nT2,b c,1,\nT3,d,1,\"" + cells + "\"\n");
    return Reading(std::filesystem::path(scratch.write("m.yaml", "tasks: t.csv\nedges: [" + edges + "]\n")));
  };
  const std::string in = "{from: a, to: d}, {from: b c, to: d}";
  const std::string out = "{from: d, to: a}, {from: d, to: b c}";
  for (const Reading& agreed : {read("Predecessors", "a, b c", in), read("Depends on", "T1 T2", in),
                                read("Successors", "T1;T2", out), read("Feeds", "a|b c", out)}) {
    EXPECT_EQ(agreed.unread(), "");
    EXPECT_EQ(agreed.warnings.find("not read"), std::string::npos) << agreed.warnings;
  }
  const auto refusal = [](const Reading& reading) { return reading.model.source_keys.back().refusal; };
  EXPECT_TRUE(contains(refusal(read("Predecessors", "T1, T2", "{from: a, to: d}")),
                       {"t.csv:1", "from 'b c' to 'd' on line 4", "no such edge"}));
  EXPECT_TRUE(contains(refusal(read("Predecessors", "a", out)), {"from 'a' to 'd'"}));
  EXPECT_TRUE(contains(refusal(read("Successors", "a", in)), {"from 'd' to 'a'"}));
  EXPECT_TRUE(
      contains(refusal(read("Feeds", "a, b c", "{from: d, to: a}, {from: b c, to: d}")), {"no such edge"}));
  EXPECT_TRUE(contains(refusal(read("Predecessors", "a, e", in)), {"'e' on line 4, which is no task"}));
  for (const char* title : {"Waits for", "runs_after", "Parent IDs", "Predecessor(s)", "Successor of"}) {
    EXPECT_EQ(read(title, "a", in).unread(), "") << title;
    EXPECT_TRUE(contains(refusal(read(title, "a", out)), {"from 'a' to 'd'"})) << title;
  }
  for (const char* title : {"Next task", "Children", "Followed by", "Predecessor of", "Input to"}) {
    EXPECT_EQ(read(title, "a", out).unread(), "") << title;
    EXPECT_TRUE(contains(refusal(read(title, "a", in)), {"from 'd' to 'a'"})) << title;
  }
  for (const std::string& edges : {in, out})
    EXPECT_TRUE(contains(refusal(read("Tasks after", "a", edges)), {"does not say which come first"}));
}

TEST(TableColumns, ThatHaveAKeyAreNotIgnoredToo) {
  ReadOptions options;
  options.columns = {{"wcet", "X"}, {"ignore", "X"}};
  EXPECT_TRUE(
      contains(Reading("name,X\na,1\n", options).warnings, {"already read as 'wcet'", "not ignored"}));
}

TEST(TableColumns, SayWhatTheyWereTakenFor) {
  const Reading reading(fault_file("column-names.csv"));
  EXPECT_TRUE(contains(reading.warnings, {"csv:1", "'Execution' as wcet and 'CPU ID' as processor"}));
  EXPECT_EQ(Reading(fault_file("symbols-in-header.csv")).model.tasks.at(0).deadline, Time(8));
  EXPECT_EQ(Reading(fault_file("unit-suffix.csv")).warnings, "");
  EXPECT_TRUE(refuses_model("alpha,beta,gamma\n1,2,3\n", {"no header", "'alpha', 'beta', 'gamma'"}));
}

TEST(TableColumns, AreNotFoundInComments) {
  for (const char* text : {"# Each has a name, C, T\ntasks: [{name: a, wcet: 2}]",
                           "tasks:  # name, wcet, period\n- {name: a, wcet: 2}",
                           "# id, time, size\n1\n0 0 0\n1 2 1 0\n2 0 1 1\n"})
    EXPECT_EQ(info(parse_model(text)).total_work, Time(2)) << text;
}

TEST(TableColumns, KnowBlockingByItsSymbol) {
  for (const std::string title : {"blocking", "B", "Max blocking time"}) {
    const Reading reading("name,wcet,period," + title + "\na,2,5,4\n");
    EXPECT_TRUE(contains(reading.yaml, {"blocking: 4"})) << title;
  }
}

TEST(TableColumns, FollowTheFlag) {
  const std::string table = "Wer,Dauer,Takt,wcet,Zone\na,500,2,9,x\n";
  const Reading reading = read_both_ways(
      table,
      {.columns = {
           {"name", "Wer"}, {"wcet (us)", "Dauer"}, {"tasks.period (ms)", "takt"}, {"ignore", "Zone"}}});
  EXPECT_TRUE(contains(reading.yaml, {"time_unit: us", "{name: a, wcet: 500, period: 2000}"}));
  EXPECT_EQ(reading.unread(), "");
  EXPECT_TRUE(refuses_model("name,C,T\na,1,2", {"--column", "'X'"}, {.columns = {{"wcet", "X"}}}));
  EXPECT_TRUE(refuses_model("name,C,Y\na,1,2", {"'Y' is already read as 'period'"},
                            {.columns = {{"period", "Y"}, {"deadline", "Y"}}}));
  EXPECT_TRUE(refuses_model("name,C,T\na,1,2", {"--column", "'wcte'"}, {.columns = {{"wcte", "C"}}}));
}

TEST(TableColumns, AreNeverDroppedInSilence) {
  const auto unread = [](const std::string& title, const std::string& value) {
    return read_both_ways("name,wcet,period," + title + "\na,1,5," + value + "\n").unread();
  };
  for (const char* title :
       {"BCET", "WCRT", "Avg exec time", "CPU utilization (%)", "Notes", "Stack size", "Load"})
    EXPECT_EQ(unread(title, "3"), "") << title;
  for (const std::string title : {"partition", "component_id", "Execution time", "K"})
    EXPECT_EQ(unread(title, "3"), title + " ");
  for (const std::string title : {"Self-suspension", "critical section (ms)", "cs_length", "Predecessors",
                                  "absolute deadline", "max period", "wcet_gpu", "NonPreemptive"}) {
    EXPECT_EQ(unread(title, "3"), "!" + title + " ");
    EXPECT_EQ(unread(title, "0") + unread(title, "n/a"), "") << title;
  }
  EXPECT_EQ(unread("priority", "High") + unread("criticality", "2") + unread("ASIL", "ASIL-B"),
            "priority criticality ");
  EXPECT_EQ(unread("preemptive", "yes"), "");
  EXPECT_EQ(unread("preemptive", "0"), "!preemptive ");
  EXPECT_TRUE(contains(Reading("name,wcet,period,dedline\na,1,5,3").warnings,
                       {"'dedline'", "not read", "'deadline'?"}));
  EXPECT_EQ(Reading(fault_file("job-set.csv")).unread(), "!Arrival min !Arrival max !Deadline Priority ");
  EXPECT_EQ(Reading("job,release,burst time\na,4,1").unread(), "!release ");
}

TEST(TableColumns, ALimitOrAFurtherLoadIsNotHarmless) {
  for (const std::string title : {"interrupt utilization", "min slack", "Slack (min)", "Utilization cap",
                                  "Utilization (max)", "memory stall time"})
    EXPECT_EQ(Reading("name,wcet,period," + title + "\na,1,5,3").unread(), title + " ");
  for (const std::string title :
       {"Task utilisation", "Utilization (C/T)", "slack", "Max stack", "min response time"})
    EXPECT_EQ(Reading("name,wcet,period," + title + "\na,1,5,3").unread(), "") << title;
}

TEST(TableColumns, TwoUnitsOfUnknownLengthAreRefused) {
  for (const char* text :
       {"name,wcet (cycles),period (ticks)\na,1,5", "digraph { a [wcet_cycles=1, period_ticks=5] }"})
    EXPECT_TRUE(refuses_model(text, {"cycles", "ticks", "different units"}));
  EXPECT_EQ(Reading("name,wcet (tick),period (Ticks)\na,1,5").warnings, "");
}

TEST(TableColumns, AFailedLookUpIsNoEmptyCell) {
  for (const std::string title : {"blocking", "deadline", "jitter"})
    EXPECT_TRUE(refuses_model("name,wcet,period," + title + "\na,1,5,#N/A", {"line 2", "#N/A"}));
}

TEST(TableColumns, NameEachProcessorOnce) {
  EXPECT_EQ(read_model(fault_file("core-case.csv")).processors.size(), 1);
  const auto table = [](const std::string& a, const std::string& b) {
    return "name;C;T;core\na;6;10;" + a + "\nb;6;10;" + b;
  };
  for (const auto& [a, b] : {std::pair("1", "1.0"), {"core_1", "Core 01"}, {"0", "0,0"}, {"0", "-1"}})
    EXPECT_EQ(read_both_ways(table(a, b)).model.processors.size(), 1) << b;
  for (const auto& [a, b] : {std::pair("1", "10"), {"A53_0", "A53_1"}, {"cpu0", "gpu0"}})
    EXPECT_EQ(read_both_ways(table(a, b)).model.processors.size(), 2) << b;
  EXPECT_TRUE(refuses_model(table("0", "0,1"), {"line 3", "several"}));
  EXPECT_TRUE(refuses_model(table("1", "Core1"), {"line 3", "one processor or two"}));
}

TEST(TableColumns, ServeTheOtherListsToo) {
  Scratch scratch;
  scratch.write("p.csv", "ECU,lambda_FIT,Vendor\nA,5,x\nB,6,y\n");
  scratch.write("l.csv", "Bus,connects,Bit rate (kbit/s)\ncan,A B,500\n");
  scratch.write("t.csv", "Task,WCET on A (us),WCET (B)\ns,500,1\nd,250,2\n");
  scratch.write("e.csv", "src,dst,Message size [bit]\ns,d,64\n");
  const Reading reading(std::filesystem::path(scratch.write(
      "m.yaml", "time_unit: ms\nprocessors: p.csv\nlinks: l.csv\ntasks: t.csv\nedges: e.csv\n")));
  EXPECT_EQ(reading.yaml, Reading(R"(time_unit: ms
processors: [{name: A, failure_rate: 5 FIT}, {name: B, failure_rate: 6 FIT}]
links: [{name: can, connects: [A, B], bandwidth: 62.5}]
tasks: [{name: s, wcet: {A: 0.5, B: 1}}, {name: d, wcet: {A: 0.25, B: 2}}]
edges: [{from: s, to: d, data: 8}])")
                              .yaml);
  EXPECT_EQ(reading.unread(), "Vendor ");
}

}  // namespace
}  // namespace ninefold::testing
