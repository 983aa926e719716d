#nullable enable
using System;
using System.Collections;

public static class Sample
{
    private const int Scale = Tables.Size * 2;
    private static readonly ushort[] Steps = [1, 2, 4, 8, 0xFFFF];
    private static readonly int Last = Tables.End(Steps);
    private static readonly Counter Shared = new(Scale);

    public static string Run() => $"{Dispatch()} {Values()} {Handlers()} {Text(Faults.Open | Faults.Short)}";

    private static string Dispatch()
    {
        var seen = 0;
        Shared.Changed += (_, _) => seen += Last;
        Action twice = Shared.Step;
        twice += ((IStepper)Shared).Step;
        lock (Shared)
        {
            twice();
        }

        return seen + "," + Shared;
    }

    private static string Values()
    {
        int[][] rows = [[1, 2], [3, 4, 5]];
        ref var cell = ref rows[1][2];
        cell += Tables.Squares[3];
        var first = new Point { X = 1 };
        var second = first;
        second.X = 2;
        var list = new ArrayList { first.X, second.X, cell, int.Parse("-12") };
        var sum = 0;
        foreach (int item in list)
        {
            sum = (sum * 10) + item;
        }

        return sum.ToString("D6");
    }

    private static string Handlers()
    {
        var log = "";
        try
        {
            log += Steps[Scale];
        }
        catch (IndexOutOfRangeException) when (log.Length == 0)
        {
            log += "index";
        }
        finally
        {
            log += "!";
        }

        try
        {
            throw new SensorException();
        }
        catch (SensorException error)
        {
            return log + error.Message;
        }
    }

    private static string Text(Faults faults)
    {
        var name = faults switch { Faults.Open => "open", > Faults.Short => "several", _ => "other" };
        return $"{name,8} {(int)faults:X4} {faults.HasFlag(Faults.Short)} {1234:N0} {5:F1} {6:G}";
    }
}

[Flags]
internal enum Faults
{
    Open = 1,
    Short = 2,
}

internal interface IStepper
{
    void Step();
}

internal struct Point
{
    public int X;
}

internal static class Tables
{
    public const int Size = 4;
    public static readonly int[] Squares = [0, 1, 4, 9];

    public static int End(ushort[] values) => values[values.Length - 1];
}

internal sealed class SensorException() : Exception("sensor");

internal sealed class Counter(int start) : IStepper
{
    private int _count = start;

    public event EventHandler? Changed;

    public void Step()
    {
        _count++;
        Changed?.Invoke(this, EventArgs.Empty);
    }

    void IStepper.Step() => _count *= 3;

    public override string ToString() => _count.ToString();
}
