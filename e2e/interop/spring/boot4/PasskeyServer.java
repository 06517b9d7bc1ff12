package interop;

import jakarta.servlet.DispatcherType;
import java.util.List;
import java.util.Map;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.webauthn.management.MapPublicKeyCredentialUserEntityRepository;
import org.springframework.security.web.webauthn.management.MapUserCredentialRepository;
import org.springframework.security.web.webauthn.management.PublicKeyCredentialUserEntityRepository;
import org.springframework.security.web.webauthn.management.UserCredentialRepository;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Spring Security with formLogin and passkeys. */
@EnableAutoConfiguration
@RestController
public class PasskeyServer {
  private final PublicKeyCredentialUserEntityRepository users = new MapPublicKeyCredentialUserEntityRepository();
  private final UserCredentialRepository credentials = new MapUserCredentialRepository();

  public static void main(String[] arguments) {
    Common.start(PasskeyServer.class);
  }

  @Bean
  UserDetailsService accounts() {
    return Common.accounts();
  }

  @Bean
  PublicKeyCredentialUserEntityRepository users() {
    return users;
  }

  @Bean
  UserCredentialRepository credentials() {
    return credentials;
  }

  @Bean
  SecurityFilterChain filters(HttpSecurity http) throws Exception {
    var origin = System.getenv("APP_ORIGIN");
    http.webAuthn(passkeys -> passkeys.rpName("Shop").rpId("localhost").allowedOrigins(origin));
    return http.authorizeHttpRequests(
            routes -> routes.dispatcherTypeMatchers(DispatcherType.ERROR).permitAll().anyRequest().authenticated())
        .formLogin(Customizer.withDefaults())
        .csrf(Csrf::forSpa)
        .build();
  }

  @GetMapping("/auth/me")
  Map<String, Object> whoAmI(Authentication user) {
    return Map.of("username", user.getName(), "authorities", user.getAuthorities());
  }

  @GetMapping("/webauthn/credentials")
  List<Map<String, String>> passkeys(Authentication user) {
    var owner = users.findByUsername(user.getName());
    if (owner == null) return List.of();
    return credentials.findByUserId(owner.getId()).stream()
        .map(each -> Map.of("id", each.getCredentialId().toBase64UrlString(), "name", each.getLabel()))
        .toList();
  }
}
