// Signatures only: a board's start-up code is compiled against these, and never runs on a desk.
#if NANOFRAMEWORK_1_0
namespace System;

public static class Environment
{
    public static long TickCount64 => throw new NotSupportedException();
}
#endif
