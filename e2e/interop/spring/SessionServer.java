package interop;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Spring Security with formLogin, CSRF and remember-me. Its home page is for admins. */
@EnableAutoConfiguration
@RestController
public class SessionServer implements HttpSessionListener {
  private final Set<HttpSession> sessions = ConcurrentHashMap.newKeySet();

  public static void main(String[] arguments) {
    Common.start(SessionServer.class);
  }

  @Bean
  UserDetailsService accounts() {
    return Common.accounts();
  }

  @Bean
  SecurityFilterChain filters(HttpSecurity http) throws Exception {
    return http.authorizeHttpRequests(
            routes ->
                routes
                    .dispatcherTypeMatchers(DispatcherType.ERROR).permitAll()
                    .requestMatchers("/end-sessions").permitAll()
                    .requestMatchers("/", "/api/users").hasRole("ADMIN")
                    .anyRequest().authenticated())
        .formLogin(Customizer.withDefaults())
        .rememberMe(Customizer.withDefaults())
        .csrf(Csrf::forSpa)
        .build();
  }

  @GetMapping("/auth/me")
  Authentication whoAmI(Authentication authentication) {
    return authentication;
  }

  @GetMapping("/end-sessions")
  void endSessions() {
    sessions.forEach(HttpSession::invalidate);
  }

  @Override
  public void sessionCreated(HttpSessionEvent event) {
    sessions.add(event.getSession());
  }

  @Override
  public void sessionDestroyed(HttpSessionEvent event) {
    sessions.remove(event.getSession());
  }
}
