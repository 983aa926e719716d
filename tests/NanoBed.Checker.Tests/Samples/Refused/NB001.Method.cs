public static class Sample
{
    public static string Run() => Same(7).ToString(); // refused

    private static T Same<T>(T value) => value;
}
