using System.Reflection;
using System.Runtime.Loader;
using NanoBed.Checker.Counting;

namespace NanoBed.Checker.Tests;

public sealed class MeterTests
{
    // ldarg, ldarg, add, ret.
    private const string Add = "static int Add(int a, int b) => a + b;";

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(1000)]
    public void CountsEveryPassOfALoop(int passes)
    {
        var run = Measure("static int Run(int n) { int s = 0; for (int i = 0; i < n; i++) s += i; return s; }", passes);

        // Five to set up, three for each test, eight for each pass and two to return.
        Assert.Equal(5 + (3 * (passes + 1)) + (8 * passes) + 2, run.Instructions);
        Assert.Equal(passes * (passes - 1) / 2, run.Result);
    }

    [Fact]
    public void GivesEachMethodItsOwnShare()
    {
        var run = Measure($"{Add} static int Run(int n) => Add(Add(n, 1), 2);", 4);

        Assert.Equal([new("Sample.Add", 8, 2, 0, 0), new("Sample.Run", 6, 1, 0, 0)], run.Profile);
    }

    [Theory]
    [InlineData(0, 3 + 4 + 2, -1)]
    [InlineData(5, 7 + 2, 3)]
    public void CountsNothingAfterAThrow(int divisor, int instructions, int result)
    {
        var run = Measure("static int Run(int n) { try { return 10 / n + 1; } catch { return -1; } }", divisor);

        Assert.Equal((instructions, result), (run.Instructions, run.Result));
    }

    [Theory]
    [InlineData("n + 1", 0, 0)]
    [InlineData("new int[n].Length", 1, 0)]
    [InlineData("new object().Equals(n) ? 1 : 0", 2, 0)]
    [InlineData("(n.ToString() + \"s\").Length", 2, 1)]
    [InlineData("new Pair(n).A", 0, 1)]
    public void CountsAllocationsAndTemporaries(string expression, int allocations, int temporaries)
    {
        var run = Measure($"struct Pair(int a) {{ public int A = a; }} static int Run(int n) => {expression};", 3);

        Assert.Equal((allocations, temporaries), (run.Allocations, run.Temporaries));
    }

    [Fact]
    public void LeavesStaticInitialisersOutOfTheCountAndInTheHeap()
    {
        var run = Measure("static readonly int[] Table = new int[10]; static int Run(int n) => Table[n];", 0);

        Assert.Equal((4, 0, 12 + 60), (run.Instructions, run.Allocations, run.StaticHeapBytes));
    }

    [Theory]
    [InlineData("new byte[4]", 24)]
    [InlineData("new byte[5]", 36)]
    [InlineData("new short[1000]", 2028)]
    [InlineData("new object[3]", 60)]
    [InlineData("\"twelve chars\"", 36)]
    [InlineData("new Node()", 36)]
    [InlineData("new Pair[2]", 48 + (2 * 36))]
    [InlineData("Node.Ring()", 2 * 36)]
    public void SizesObjectsInHeapBlocks(string expression, int bytes)
    {
        var run = Measure($$"""
            struct Pair { public int A, B; }
            class Node
            {
                public bool Flag;
                public Node Next;
                public static Node Ring() { var a = new Node(); a.Next = new Node { Next = a }; return a; }
            }
            static object Run(int n) => {{expression}};
            """, 0);

        Assert.Equal(bytes, run.HeapBytes);
    }

    [Fact]
    public void NamesWhatAScenarioCannotCaptureOrReturn()
    {
        var outside = new Local();

        var captured = Assert.Throws<ArgumentException>(() => Meter.Run(_ => outside.GetHashCode()));
        var returned = Assert.Throws<ArgumentException>(() => Meter.Run(_ => new Local()));

        Assert.Contains("'outside'", captured.Message);
        Assert.Contains("return Local", returned.Message);
    }

    private static (int? Result, long Instructions, long Allocations, long Temporaries, List<MethodCost> Profile,
        long HeapBytes, long StaticHeapBytes) Measure(string members, int argument)
    {
        using var scratch = new ScratchFolder();
        var path = DeviceCompiler.Compile(scratch, scratch.Write("Sample.cs", $"class Sample {{ {members} }}"));
        return Count(path, argument);
    }

    private static (int?, long, long, long, List<MethodCost>, long, long) Count(string path, int argument) => Meter.Run(
        meter =>
        {
            var result = AssemblyLoadContext.GetLoadContext(typeof(MeterTests).Assembly).Assemblies
                .Select(assembly => assembly.GetType("Sample")).OfType<Type>().Single()
                .GetMethod("Run", BindingFlags.Static | BindingFlags.NonPublic).Invoke(null, [argument]);
            return (result as int?, meter.Instructions, meter.Allocations, meter.Temporaries, meter.Profile(),
                meter.HeapBytes(result), meter.StaticHeapBytes());
        },
        [path]);

    private sealed class Local;
}
